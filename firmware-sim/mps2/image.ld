/* QEMU's mps2-an500, held to what a small controller has: the link fails where an image outgrows it. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 112K
  MACHINE (r) : ORIGIN = 0x0001C000, LENGTH = 16K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 192K
}

ENTRY(reset)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
    constructors_begin = .;
    KEEP(*(SORT(.init_array.*) .init_array))
    constructors_end = .;
  } > FLASH
  /* First in RAM, so that an overflow is a processor fault and overwrites nothing. */
  .stack (NOLOAD) : {
    stack_begin = .;
    . += 16K;
    stack_end = .;
  } > RAM
  .data : ALIGN(8) {
    data_begin = .;
    *(.data .data.*)
    . = ALIGN(8);
    data_end = .;
  } > RAM AT > FLASH
  data_in_flash = LOADADDR(.data);
  .bss (NOLOAD) : ALIGN(8) {
    bss_begin = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(8);
    bss_end = .;
  } > RAM
  .noinit (NOLOAD) : {
    boot_noise = .;
    . += 256;
  } > RAM
  /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
}

machine_flash = ORIGIN(MACHINE);
machine_flash_end = ORIGIN(MACHINE) + LENGTH(MACHINE);

/* The registers of registers.hpp. */
timer0 = 0x40000000;
uart0 = 0x40004000;
watchdog = 0x40008000;
watchdog_lock = 0x40008C00;
systick = 0xE000E010;
interrupts_enabled = 0xE000E100;
reset_control = 0xE000ED0C;
systick_priority = 0xE000ED23;
