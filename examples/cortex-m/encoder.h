/* The 8-PSK and 16-PSK trellis encoder of US 5,233,630, with its convolutional code. */
#ifndef ENCODER_H
#define ENCODER_H

#include <stdint.h>

/* To start, set uncoded_bits and clear the rest. */
typedef struct {
    unsigned uncoded_bits; /* in a symbol: 1 for 8-PSK, 2 for 16-PSK */
    unsigned history;      /* the last six bits into the code, the newest highest */
    unsigned sums[2];      /* the two differential coders */
} trellis_encoder;

/* Takes uncoded_bits + 1 bits, one to a byte; the last is the one that is coded. Returns the symbol's label. */
uint32_t encode_symbol(trellis_encoder *encoder, const uint8_t *bits);

#endif
