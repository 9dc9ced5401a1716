#include "encoder.h"

enum { MEMORY_BITS = 6, TAPS_B = 0171, TAPS_C = 0133 };

static unsigned parity(unsigned byte)
{
    byte ^= byte >> 4;
    byte ^= byte >> 2;
    byte ^= byte >> 1;
    return byte & 1;
}

/* For two bits, Gray's code is its own inverse. */
static unsigned gray(unsigned value) { return value ^ (value >> 1); }

uint32_t encode_symbol(trellis_encoder *encoder, const uint8_t *bits)
{
    unsigned last_into_code = encoder->history >> (MEMORY_BITS - 1);
    unsigned into_code = last_into_code ^ bits[encoder->uncoded_bits];
    unsigned window = into_code << MEMORY_BITS | encoder->history;
    unsigned b = parity(window & TAPS_B);
    unsigned c = parity(window & TAPS_C);
    encoder->history = window >> 1;

    /* b selects the differential coder that moves. That cancels every even rotation. */
    unsigned uncoded = encoder->uncoded_bits == 2 ? (unsigned)(bits[0] << 1 | bits[1]) : bits[0];
    unsigned point = (encoder->sums[b] + gray(uncoded)) % (1u << encoder->uncoded_bits);
    encoder->sums[b] = point;
    return gray(point) << 2 | b << 1 | c;
}
