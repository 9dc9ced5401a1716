/* A decoder for the trellis-coded 8-PSK and 16-PSK of US 5,233,630, built on Phil Karn's libfec. */
#ifndef DECODER_H
#define DECODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MOST_SYMBOLS (1 << 20)

/* Decodes `count` phases, each in steps of 360/order degrees from 0 to order. Writes 2 or 3 bits a symbol, one to a byte.
 * With `any_rotation` it also finds odd rotations of the carrier. Returns false if libfec is out of memory. */
bool decode(const float *phases, size_t count, int order, bool any_rotation, uint8_t *bits);

#endif
