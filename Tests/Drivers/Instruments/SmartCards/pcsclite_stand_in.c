/* libpcsclite with one reader, which powers its card once and then fails to. pcscd reports that as an unresponsive card. */
#include <string.h>

#define UNRESPONSIVE_CARD 0x80100066L

typedef unsigned long word;

static int resets;

long SCardEstablishContext(word scope, void *unused1, void *unused2, long *context) { return *context = 1, 0; }
long SCardConnect(long context, char *name, word share, word protocols, long *card, word *active) { return *card = 1, 0; }
long SCardDisconnect(long card, word disposition) { return 0; }
long SCardReleaseContext(long context) { return 0; }

long SCardListReaders(long context, char *groups, char *names, word *length)
{
    static const char list[] = "Worn reader\0";
    memcpy(names, list, sizeof list);
    *length = sizeof list;
    return 0;
}

long SCardReconnect(long card, word share, word protocols, word disposition, word *active)
{
    *active = 1;
    return resets++ == 0 ? 0 : UNRESPONSIVE_CARD;
}

long SCardStatus(long card, char *name, word *name_length, word *state, word *protocol, char *atr, word *length)
{
    memcpy(atr, "\x3B", 2);
    *length = 2;
    return 0;
}
