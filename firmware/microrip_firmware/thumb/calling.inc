@ How MicroPython calls an `asm_thumb` function. Every kernel's source starts with this file.

        .syntax unified
        .cpu    cortex-m0plus
        .thumb

@ Up to four arguments arrive in r0 to r3. MicroPython itself adds the first and the last
@ instruction of a function; they stand here so that literals get the right distance.
.macro  function name, arguments
        .section .text.\name\().\arguments, "ax"
        .balign 4
        push    {r1, r4-r7, lr}
.endm

.macro  end_function
        movs    r0, #0                  @ a large result would be allocated on the heap
        b       .Lreturn\@
        .ltorg
.Lreturn\@:
        pop     {r1, r4-r7, pc}
.endm

@ For functions that use r8 to r11. r12 and lr are free anyway. Both overwrite r4 to r7.
.macro  save_high_registers
        mov     r4, r8
        mov     r5, r9
        mov     r6, r10
        mov     r7, r11
        push    {r4-r7}
.endm

.macro  restore_high_registers
        pop     {r4-r7}
        mov     r8, r4
        mov     r9, r5
        mov     r10, r6
        mov     r11, r7
.endm
