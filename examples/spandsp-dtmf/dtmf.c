/* libspandsp's DTMF sender and receiver behind TestBench's "process" driver: the input on stdin, the answer on stdout. */
#include <math.h>
#include <spandsp.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK = 160 };

static const float FULL_SCALE = 32767;

static int send_digits(void)
{
    char digits[MAX_DTMF_DIGITS + 1];
    if (scanf(" { \"digits\" : \"%128[0-9A-D*#]", digits) != 1) {
        fputs("dtmf: expected {\"digits\": \"...\"}\n", stderr);
        return 1;
    }

    dtmf_tx_state_t *sender = dtmf_tx_init(NULL);
    dtmf_tx_put(sender, digits, -1);
    int16_t words[BLOCK];
    for (int count; (count = dtmf_tx(sender, words, BLOCK)) > 0;) {
        for (int n = 0; n < count; n++) {
            float sample = words[n] / FULL_SCALE;
            fwrite(&sample, sizeof sample, 1, stdout);
        }
    }
    return 0;
}

static int receive_digits(void)
{
    dtmf_rx_state_t *receiver = dtmf_rx_init(NULL, NULL, NULL);
    float samples[BLOCK];
    fputs("{\"digits\": \"", stdout);
    for (size_t count; (count = fread(samples, sizeof *samples, BLOCK, stdin)) > 0;) {
        int16_t words[BLOCK];
        for (size_t n = 0; n < count; n++)
            words[n] = (int16_t)lrintf(FULL_SCALE * fmaxf(-1, fminf(1, samples[n])));
        dtmf_rx(receiver, words, (int)count);

        char digits[MAX_DTMF_DIGITS + 1];
        fwrite(digits, 1, dtmf_rx_get(receiver, digits, MAX_DTMF_DIGITS), stdout);
    }
    puts("\"}");
    return 0;
}

int main(int count, char **arguments)
{
    if (count != 2) {
        fputs("usage: dtmf dtmf/send|dtmf/receive\n", stderr);
        return 2;
    }
    return strcmp(arguments[1], "dtmf/send") == 0 ? send_digits() : receive_digits();
}
