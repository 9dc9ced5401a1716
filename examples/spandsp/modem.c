/*
 * libspandsp's fax modems as a device: modem FUNCTION RATE [tep]
 * Bits are 0 and 1 as text, samples float32; both pass through the standard streams. "tep" sends the echo-protection tone.
 */
#include <math.h>
#include <spandsp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 160 };

static int get_bit(void *unused)
{
    (void)unused;
    for (int letter; (letter = getchar()) != EOF;)
        if (letter == '0' || letter == '1')
            return letter - '0';
    return SIG_STATUS_END_OF_DATA;
}

/* Negative values report the modem's state. */
static void put_bit(void *unused, int bit)
{
    (void)unused;
    if (bit >= 0)
        putchar('0' + bit);
}

static void modulate(int rate, int echo_protection)
{
    const float level_dbm0 = -14;
    v29_tx_state_t *v29 = NULL;
    v27ter_tx_state_t *v27 = NULL;
    fsk_tx_state_t *v21 = NULL;
    if (rate >= 7200)
        v29_tx_power(v29 = v29_tx_init(NULL, rate, echo_protection, get_bit, NULL), level_dbm0);
    else if (rate >= 2400)
        v27ter_tx_power(v27 = v27ter_tx_init(NULL, rate, echo_protection, get_bit, NULL), level_dbm0);
    else
        fsk_tx_power(v21 = fsk_tx_init(NULL, &preset_fsk_specs[FSK_V21CH2], get_bit, NULL), level_dbm0);

    int16_t block[BLOCK];
    for (int count = BLOCK; count == BLOCK;) {
        count = v29 ? v29_tx(v29, block, BLOCK) : v27 ? v27ter_tx(v27, block, BLOCK) : fsk_tx(v21, block, BLOCK);
        for (int i = 0; i < count; i++)
            fwrite(&(float){ block[i] / 32768.0f }, sizeof(float), 1, stdout);
    }
}

static void demodulate(int rate)
{
    v29_rx_state_t *v29 = rate >= 7200 ? v29_rx_init(NULL, rate, put_bit, NULL) : NULL;
    v27ter_rx_state_t *v27 = !v29 && rate >= 2400 ? v27ter_rx_init(NULL, rate, put_bit, NULL) : NULL;
    fsk_rx_state_t *v21 = fsk_rx_init(NULL, &preset_fsk_specs[FSK_V21CH2], FSK_FRAME_MODE_SYNC, put_bit, NULL);
    for (float sample; fread(&sample, sizeof sample, 1, stdin) == 1;) {
        int16_t pcm = (int16_t)fmaxf(-32768, fminf(32767, roundf(32768 * sample)));
        if (v29)
            v29_rx(v29, &pcm, 1);
        else if (v27)
            v27ter_rx(v27, &pcm, 1);
        else
            fsk_rx(v21, &pcm, 1);
    }
}

int main(int count, char **arguments)
{
    int rate = count >= 3 ? atoi(arguments[2]) : 0;
    if (rate != 9600 && rate != 7200 && rate != 4800 && rate != 2400 && rate != 300) {
        fputs("usage: modem modulate|demodulate 9600|7200|4800|2400|300 [tep]\n", stderr);
        return 2;
    }
    if (strstr(arguments[1], "demodulate"))
        demodulate(rate);
    else
        modulate(rate, count > 3);
    return 0;
}
