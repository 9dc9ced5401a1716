/* The MPS2 has 4 MB of each. These lengths are what the example needs, so it no longer links if Link outgrows them. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 3K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 3K
}

ENTRY(on_reset)

SECTIONS {
    .text : {
        KEEP(*(.vectors))
        *(.text*)
        *(.rodata*)
        . = ALIGN(4);
    } > FLASH

    /* The stack comes first, so that an overflow leaves the RAM and spoils no variable. */
    .stack (NOLOAD) : {
        . += 512;
        stack_top = .;
    } > RAM

    .data : {
        data_start = .;
        *(.data*)
        . = ALIGN(4);
        data_end = .;
    } > RAM AT > FLASH
    data_in_flash = LOADADDR(.data);

    .bss (NOLOAD) : {
        bss_start = .;
        *(.bss*)
        *(COMMON)
        bss_end = .;
    } > RAM

    /DISCARD/ : { *(.ARM.exidx*) }
}
