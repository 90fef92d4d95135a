/* What C++ cannot say: the vector table, start-up, sleep, and the call to a debugger or emulator. */
  .syntax unified
  .thumb

  .macro function name
  .section .text.\name, "ax"
  .global \name
  .thumb_func
\name:
  .endm

  .section .vectors, "a"
  .word stack_end, reset
  .rept 13  /* the watchdog's NMI, and every fault */
  .word crash
  .endr
  .word tick_interrupt, uart_interrupt

function reset
  ldr r0, =0xE000ED88  /* full access to the floating-point unit */
  mov r1, #(0xF << 20)
  str r1, [r0]
  dsb
  isb

  ldr r0, =data_begin
  ldr r1, =data_in_flash
  ldr r2, =data_end
  subs r2, r0
  bl memcpy
  ldr r0, =bss_begin
  movs r1, #0
  ldr r2, =bss_end
  subs r2, r0
  bl memset

  ldr r4, =constructors_begin
  ldr r5, =constructors_end
1:
  cmp r4, r5
  beq 2f
  ldr r0, [r4], #4
  blx r0
  b 1b
2:
  b start_firmware

function crash
  ldr r0, =stack_end  /* the stack may be what has failed */
  mov sp, r0
  b crash_interrupt

function sleep_until_interrupt
  wfi
  bx lr

function semihost
  bkpt 0xAB
  bx lr
