#include <stdint.h>

uint8_t parity(uint16_t word) {
    uint8_t odd = 0;
    for (; word != 0; word >>= 1) {
        odd ^= word & 1;
    }
    return odd;
}
