/* Modes in every form: device trees, kernel source, modelines, fbset, CVT and EDIDs as text. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    use_modes(data, size);
    return 0;
}
