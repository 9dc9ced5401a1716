/* Preloaded, this gives ptys modem lines, which start raised as Linux leaves them. Each new state is added to $MODEM_LINES. */
#define _GNU_SOURCE
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int raised = TIOCM_DTR | TIOCM_RTS;

int ioctl(int file, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    int *lines = va_arg(rest, int *);
    va_end(rest);
    if (request == TIOCMGET) {
        *lines = raised;
        return 0;
    }
    if (request != TIOCMSET && request != TIOCMBIS && request != TIOCMBIC)
        return syscall(SYS_ioctl, file, request, lines);

    raised = request == TIOCMSET ? *lines : request == TIOCMBIS ? raised | *lines : raised & ~*lines;
    FILE *history = fopen(getenv("MODEM_LINES"), "a");
    fprintf(history, "%s %s\n", raised & TIOCM_DTR ? "DTR" : "-", raised & TIOCM_RTS ? "RTS" : "-");
    return fclose(history);
}
