/* From reset to main: the vector table, and the first values of the variables. */
#include <stdint.h>
#include <string.h>

#include "uart.h"

enum { RESET = 1, NMI = 2, HARD_FAULT = 3, UART0_RECEIVE = 16, VECTORS };

/* From board.ld. */
extern uint8_t stack_top[], data_in_flash[], data_start[], data_end[], bss_start[], bss_end[];

int main(void);

void on_reset(void)
{
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    main();
}

/* The board falls silent, which the bench reports as an error. Every other fault is passed on to the hard fault. */
static void on_fault(void)
{
    for (;;)
        __asm__ volatile("wfi");
}

__attribute__((section(".vectors"), used)) static const union {
    void *stack;
    void (*handler)(void);
} vectors[VECTORS] = {
    {.stack = stack_top},
    [RESET] = {.handler = on_reset},
    [NMI] = {.handler = on_fault},
    [HARD_FAULT] = {.handler = on_fault},
    [UART0_RECEIVE] = {.handler = uart_on_receive},
};
