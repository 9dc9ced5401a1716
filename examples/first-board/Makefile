FIRMWARE ?= ../../firmware
CFLAGS = -std=c99 -O2 -Wall -Wextra -Wpedantic -Werror

board: board.c $(FIRMWARE)/testbench_link.c $(FIRMWARE)/testbench_link.h
	$(CC) $(CFLAGS) $(LINK) -I$(FIRMWARE) -o $@ $(filter %.c,$^)

# Puts the board on a pty named ./tty until Ctrl-C.
.PHONY: serve
serve: board
	socat PTY,link=tty,rawer EXEC:./board
