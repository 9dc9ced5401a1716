/* The peers' side of each race. The loops are in C, so that no peer pays for a call from .NET on every sample. */
#include <complex.h>
#include <fec.h>
#include <liquid/liquid.h>
#include <math.h>
#include <stdint.h>
#include <string.h>
#include <volk/volk.h>

enum { FRAME_BITS = 2048, TAIL = 6, STEPS = FRAME_BITS + TAIL, STATES = 64 };

/* Generators 171 and 133 with the newest bit at the low end, as both libraries want them. */
static int generators[2] = { 0x4f, 0x6d };

static _Alignas(64) unsigned char branch_table[STATES], old_metrics[STATES], new_metrics[STATES];
static _Alignas(64) uint64_t decisions[STEPS];
static void *fec_decoder;
static uint64_t random_state = 0x9e3779b97f4a7c15u;

void peers_init(void)
{
    for (int output = 0; output < 2; output++)
        for (int state = 0; state < STATES / 2; state++)
            branch_table[output * STATES / 2 + state] = __builtin_parity(2 * state & generators[output]) ? 255 : 0;
    set_viterbi27_polynomial(generators);
    fec_decoder = create_viterbi27(FRAME_BITS);
}

/* The name of VOLK's nth kernel on this processor, or NULL after the last. */
static const char *kernel_name(volk_func_desc_t kernels, size_t n) { return n < kernels.n_impls ? kernels.impl_names[n] : NULL; }
const char *volk_viterbi_kernel(int n) { return kernel_name(volk_8u_x4_conv_k7_r2_8u_get_func_desc(), n); }
const char *volk_fir_kernel(int n) { return kernel_name(volk_32fc_32f_dot_prod_32fc_get_func_desc(), n); }

/* Symbols run from 0 (a sure 0) to 255 (a sure 1). VOLK has no traceback; with bits == NULL, none is done. */
void volk_viterbi(const char *kernel, unsigned char *symbols, int frames, unsigned char *bits)
{
    for (int frame = 0; frame < frames; frame++, symbols += 2 * STEPS) {
        memset(old_metrics, 31, STATES);
        old_metrics[0] = 0;
        if (strcmp(kernel, "generic") == 0)
            memset(decisions, 0, sizeof decisions); /* it only sets bits */
        volk_8u_x4_conv_k7_r2_8u_manual(new_metrics, old_metrics, symbols, (unsigned char *)decisions, FRAME_BITS, TAIL,
                                        branch_table, kernel);
        unsigned state = 0;
        for (int i = FRAME_BITS - 1; bits && i >= 0; i--) {
            unsigned oldest = decisions[i + TAIL] >> state & 1;
            state = state >> 1 | oldest << 5;
            bits[frame * FRAME_BITS + i] = oldest;
        }
    }
}

/* Eight bits to a byte, the first at the top. */
void fec_viterbi(unsigned char *symbols, int frames, unsigned char *packed)
{
    for (int frame = 0; frame < frames; frame++) {
        init_viterbi27(fec_decoder, 0);
        update_viterbi27_blk(fec_decoder, symbols + frame * 2 * STEPS, STEPS);
        chainback_viterbi27(fec_decoder, packed + frame * FRAME_BITS / 8, FRAME_BITS, 0);
    }
}

/*
 * input holds tap_count - 1 samples more than output. A NULL kernel is VOLK's own choice, called without a search by name.
 * The fastest kernels need aligned input, so each fourth output is taken from a copy that is aligned for it.
 */
void volk_fir(const char *kernel, const float *reversed_taps, int tap_count, const lv_32fc_t *input, int count, lv_32fc_t *output)
{
    enum { PHASES = 4, BLOCK = 2048, MOST_TAPS = 256 };
    static _Alignas(64) lv_32fc_t window[BLOCK + MOST_TAPS];
    static _Alignas(64) float taps[MOST_TAPS];
    memcpy(taps, reversed_taps, tap_count * sizeof *taps);
    for (int start = 0; start + BLOCK <= count; start += BLOCK) {
        for (int phase = 0; phase < PHASES; phase++) {
            memcpy(window, input + start + phase, (BLOCK - PHASES + tap_count) * sizeof *window);
            for (int n = 0; n < BLOCK; n += PHASES) {
                if (kernel)
                    volk_32fc_32f_dot_prod_32fc_manual(output + start + phase + n, window + n, taps, tap_count, kernel);
                else
                    volk_32fc_32f_dot_prod_32fc_a(output + start + phase + n, window + n, taps, tap_count);
            }
        }
    }
}

void liquid_fir(float *taps, int tap_count, float complex *input, int count, float complex *output)
{
    firfilt_crcf filter = firfilt_crcf_create(taps, tap_count);
    firfilt_crcf_write(filter, input, tap_count - 1);
    firfilt_crcf_execute_block(filter, input + tap_count - 1, count, output);
    firfilt_crcf_destroy(filter);
}

/* Adds noise of unit power. */
void liquid_noise(float complex *samples, int count)
{
    for (int n = 0; n < count; n++)
        cawgn(samples + n, 1);
}

void fec_noise(float *axes, int count)
{
    for (int n = 0; n < 2 * count; n++)
        axes[n] += normal_rand(0, M_SQRT1_2);
}

static uint64_t next_random(void)
{
    random_state ^= random_state << 13;
    random_state ^= random_state >> 7;
    return random_state ^= random_state << 17;
}

/* Bits, encode, QPSK, noise, decode, count. Returns the bit errors. */
int peers_chain(const char *viterbi_kernel, int use_fec_noise, float noise_power, int frames)
{
    static _Alignas(64) float axes[2 * STEPS], noise[2 * STEPS];
    static _Alignas(64) int8_t levels[2 * STEPS];
    static unsigned char sent[STEPS], received[FRAME_BITS];
    int errors = 0;
    for (int frame = 0; frame < frames; frame++) {
        uint64_t word = 0;
        unsigned history = 0;
        for (int i = 0; i < STEPS; i++, word >>= 1) {
            word = i % 64 ? word : next_random();
            sent[i] = i < FRAME_BITS && word & 1;
            history = history << 1 | sent[i];
            for (int output = 0; output < 2; output++)
                axes[2 * i + output] = (float)M_SQRT1_2 * (2 * __builtin_parity(history & generators[output]) - 1);
        }
        memset(noise, 0, sizeof noise);
        if (use_fec_noise)
            fec_noise(noise, STEPS);
        else
            liquid_noise((float complex *)noise, STEPS);
        for (int i = 0; i < 2 * STEPS; i++)
            axes[i] += sqrtf(noise_power) * noise[i];
        volk_32f_s32f_convert_8i(levels, axes, 64, 2 * STEPS);
        for (int i = 0; i < 2 * STEPS; i++)
            levels[i] ^= 0x80;
        volk_viterbi(viterbi_kernel, (unsigned char *)levels, 1, received);
        for (int i = 0; i < FRAME_BITS; i++)
            errors += sent[i] != received[i];
    }
    return errors;
}

/* Nothing but multiply-adds of 8 floats, in enough independent chains to fill the units: the most that any FIR could do. */
float multiply_adds(int count)
{
    typedef float eight_floats __attribute__((vector_size(32)));
    enum { CHAINS = 12 };
    static volatile float gain = 0.999f;
    eight_floats sums[CHAINS], factor = gain + (eight_floats){0};
    for (int chain = 0; chain < CHAINS; chain++)
        sums[chain] = factor * (float)chain;
    for (int done = 0; done < count; done += 8 * CHAINS)
        for (int chain = 0; chain < CHAINS; chain++)
            sums[chain] = sums[chain] * factor + factor;
    for (int chain = 1; chain < CHAINS; chain++)
        sums[0] += sums[chain];
    return sums[0][0];
}
