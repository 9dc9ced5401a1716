#include "uart.h"

#include "testbench_link.h"

/* Arm's CMSDK APB UART. It holds a single byte in each direction. */
typedef struct {
    uint32_t data, state, control, interrupts, baud_divider;
} uart_registers;

#define UART ((volatile uart_registers *)0x40004000)
#define NVIC_ENABLE (*(volatile uint32_t *)0xE000E100)

enum { CLOCK_HZ = 25000000, RECEIVE_IRQ = 0 };
enum { STATE_SENDING = 1, STATE_RECEIVED = 2 };
enum { CONTROL_SEND = 1, CONTROL_RECEIVE = 2, CONTROL_RECEIVE_INTERRUPT = 8 };
enum { INTERRUPT_RECEIVED = 2 };

/* Room for a whole window of requests, with the zero on either side of each. */
enum { RING_BYTES = TBL_WINDOW * (TBL_WIRE_SIZE + 2) };

static volatile uint8_t ring[RING_BYTES];
static volatile unsigned next_in, next_out;

void uart_start(uint32_t baud)
{
    UART->baud_divider = CLOCK_HZ / baud;
    UART->control = CONTROL_SEND | CONTROL_RECEIVE | CONTROL_RECEIVE_INTERRUPT;
    (void)UART->data; /* QEMU looks for input only once this register has been read. */
    NVIC_ENABLE = 1u << RECEIVE_IRQ;
}

void uart_write(uint8_t byte)
{
    while (UART->state & STATE_SENDING) {
    }
    UART->data = byte;
}

/* A byte that finds the ring full is dropped. Its frame then fails the CRC, and the bench sends it again. */
void uart_on_receive(void)
{
    UART->interrupts = INTERRUPT_RECEIVED;
    while (UART->state & STATE_RECEIVED) {
        unsigned after = (next_in + 1) % RING_BYTES;
        ring[next_in] = (uint8_t)UART->data;
        if (after != next_out)
            next_in = after;
    }
}

uint8_t uart_read(void)
{
    while (next_in == next_out) {
        /* A masked interrupt still ends the sleep, so no byte can slip in between the look and the sleep. */
        __asm__ volatile("cpsid i" ::: "memory");
        if (next_in == next_out)
            __asm__ volatile("wfi");
        __asm__ volatile("cpsie i" ::: "memory");
    }

    uint8_t byte = ring[next_out];
    next_out = (next_out + 1) % RING_BYTES;
    return byte;
}
