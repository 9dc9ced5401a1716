#include "decoder.h"

#include <fec.h>
#include <math.h>

enum { TAIL = 6, WINDOW = 256, ERASED = 128 };

/* 171 and 133 octal with the newest bit on the right, as libfec wants them. */
static int generators[2] = {0x4f, 0x6d};

/* For each symbol: the Viterbi decoder's bit d in bit 2, and the pair b, c that it re-encodes to. */
static uint8_t paths[2][MOST_SYMBOLS];

static int gray(int value) { return value ^ (value >> 1); }

/* From a point of the coset, in steps: -2 to 2. */
static float offset(float phase, float coset) { return phase - coset - 4 * floorf((phase - coset + 2) / 4); }

/* libfec takes one soft value a bit. Each coded bit is 1 in two neighbouring cosets, whose middle is `centre`. */
static uint8_t soft_bit(float phase, float centre) { return (uint8_t)(255.5f - 127.5f * fabsf(offset(phase, centre))); }

static bool find_path(const float *phases, size_t count, int turn, uint8_t *path)
{
    static uint8_t soft[2 * (MOST_SYMBOLS + TAIL)], packed[MOST_SYMBOLS / 8 + 1];
    set_viterbi27_polynomial(generators);
    void *viterbi = create_viterbi27((int)count);
    if (viterbi == NULL)
        return false;

    /* The stream has no tail. Six erased symbols lead from any state to state 0 at one cost. */
    for (size_t n = 0; n < count + TAIL; n++) {
        soft[2 * n] = n < count ? soft_bit(phases[n] + (float)turn, 2.5f) : ERASED;
        soft[2 * n + 1] = n < count ? soft_bit(phases[n] + (float)turn, 1.5f) : ERASED;
    }
    init_viterbi27(viterbi, 0);
    update_viterbi27_blk(viterbi, soft, (int)count + TAIL);
    chainback_viterbi27(viterbi, packed, (unsigned)count, 0);
    delete_viterbi27(viterbi);

    int state = 0;
    for (size_t n = 0; n < count; n++) {
        state = (state << 1 | (packed[n / 8] >> (7 - n % 8) & 1)) & 0x7f;
        path[n] = (uint8_t)((state & 1) << 2 | parity(state & generators[0]) << 1 | parity(state & generators[1]));
    }
    return true;
}

static float distance(const float *phases, size_t start, size_t end, int turn)
{
    float sum = 0;
    for (size_t n = start; n < end; n++) {
        float error = offset(phases[n] + (float)turn, (float)gray(paths[turn][n] & 3));
        sum += error * error;
    }
    return sum;
}

bool decode(const float *phases, size_t count, int order, bool any_rotation, uint8_t *bits)
{
    if (!find_path(phases, count, 0, paths[0]) || (any_rotation && !find_path(phases, count, 1, paths[1])))
        return false;

    int turn = 0, last_d = 0, last_point[2] = {0, 0}, mask = order / 4 - 1;
    for (size_t n = 0; n < count; n++) {
        /* An odd rotation gives no codeword. Each whole window takes the turn whose path lies nearer to it. */
        if (any_rotation && n % WINDOW == 0 && n + WINDOW <= count)
            turn = distance(phases, n, n + WINDOW, 1) < distance(phases, n, n + WINDOW, 0);

        int d = paths[turn][n] >> 2, b = paths[turn][n] >> 1 & 1, coset = gray(paths[turn][n] & 3);
        int point = (int)floorf((phases[n] + (float)(turn - coset) + 2) / 4) & mask;
        int uncoded = gray((point - last_point[b]) & mask);
        if (order == 16)
            *bits++ = (uint8_t)(uncoded >> 1);
        *bits++ = uncoded & 1;
        *bits++ = (uint8_t)(d ^ last_d);
        last_point[b] = point;
        last_d = d;
    }
    return true;
}
