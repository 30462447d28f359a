/* Binary EDIDs. The signature is put right, so that no input is wasted on the other readers. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const uint8_t signature[] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};
    if (size < sizeof signature)
        return 0;
    uint8_t *edid = memcpy(malloc(size), data, size);
    use_modes(memcpy(edid, signature, sizeof signature), size);
    free(edid);
    return 0;
}
