/* Instruments' tables, through the search for the lanes and the decoder. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size && *data != '$')
        decode_capture(data, size);
    return 0;
}
