@ The default halftone, two inks to a word. kernels/smooth.py describes the buffers.
@ What an ink is owed has SOLID added, and stays between 0 and five times SOLID.

        .equ    SOLID, 4096
        .equ    NO_ERROR, 0x20202020
        .equ    SHARE, 4                @ offsets in the section
        .equ    RELUCTANCE, 5
        .equ    YELLOW_RULES, 8
        .equ    TILE, 1036
        .equ    YELLOW_RULE_COUNT, 64   @ the dark inks' rules follow them

        .equ    CYAN, 0                 @ each ink's byte in `dots`
        .equ    MAGENTA, 1
        .equ    YELLOW, 2
        .equ    BLACK, 3
        .equ    HIGH_HALF, 1

        .equ    SAVED_SHARE, 0          @ on the stack
        .equ    SAVED_LINE, 4
        .equ    SAVED_PLANE, 8          @ bytes in each ink's plane
        .equ    SAVED_BYTE, 12          @ the byte of each plane that is being filled
        .equ    SAVED_RELUCTANCE, 16
        .equ    SAVED_BYTES, 20

        amounts   .req r0
        slot      .req r1
        owed_cm   .req r2               @ cyan in the low half, magenta in the high half
        owed_yk   .req r3               @ yellow and black
        rules     .req r8
        tile      .req r9               @ the dot's noise is at tile + slot / 4
        dots      .req r10              @ the last eight dots, a byte for each ink
        low_bytes .req r11              @ 0x00FF00FF
        solid     .req r12
        last_slot .req lr               @ `slot` when the eight dots are done

@ r4 to r7 change their meaning from step to step.
        kept_cm   .req r4               @ the error that a dot left in its slot
        kept_yk   .req r5
        amount_cm .req r4
        amount_yk .req r5
        count     .req r4
        cyan      .req r4
        for_yellow .req r5              @ yellow's lift twice, plus what the dark inks leave owed
        magenta   .req r6
        noise     .req r7
        black     .req r7               @ its claim, for ranking only

@ Add a dot to `dots`. \work has one bit set, at \bit, and is overwritten.
.macro  mark ink, work, bit
    .if 8 * \ink + NEWEST_BIT < \bit
        lsrs    \work, #\bit - 8 * \ink - NEWEST_BIT
    .else
        lsls    \work, #8 * \ink + NEWEST_BIT - \bit
    .endif
        add     dots, \work
.endm

@ Print an ink if it is owed anything. \owed is a copy of its half of a pair.
.macro  print_if_owed ink, owed, otherwise
        cmp     \owed, solid
        ble     \otherwise
        mov     \owed, solid
    .if \ink & HIGH_HALF                @ yellow counts these as a dot and a half
        subs    for_yellow, \owed
        lsrs    \owed, #1
        subs    for_yellow, \owed
        lsls    \owed, #17
    .endif
    .if \ink < YELLOW
        subs    owed_cm, \owed
    .else
        subs    owed_yk, \owed
    .endif
    .if \ink == CYAN                    @ and this as half a dot
        lsrs    \owed, #1
        subs    for_yellow, \owed
        mark    \ink, \owed, 11
    .else
        mark    \ink, \owed, (12+16*(\ink&HIGH_HALF))
    .endif
.endm

@ Bare paper and solid ink are owed nothing. The carry flag says that the ink is solid.
.macro  settle ink, pair
        bcc     .Lbare\@
        mov     r6, solid
        mark    \ink, r6, 12
.Lbare\@:
    .if !(\ink & HIGH_HALF)
        lsrs    \pair, #16
        lsls    \pair, #16
        add     \pair, solid
    .else
        uxth    \pair, \pair
        mov     r6, solid
        lsls    r6, #16
        adds    \pair, r6
    .endif
.endm

@ Take back the two shares that the last dot left below, and add those of the two dots above.
.macro  gather_error
        ldr     r6, [slot]
        ldr     r7, [slot, #4]
        adds    r6, r7                  @ no byte is above 127
        mov     r7, low_bytes
        ands    r7, r6
        subs    r6, r7
        lsrs    r6, #8
        subs    r7, kept_cm
        subs    r7, kept_cm
        subs    r6, kept_yk
        subs    r6, kept_yk
        ldr     r4, [sp, #SAVED_SHARE]
        muls    r7, r4
        muls    r6, r4
        adds    owed_cm, r7
        adds    owed_yk, r6
.endm

.macro  keep_error step
        mov     r7, low_bytes
        lsrs    kept_cm, owed_cm, #7
        ands    kept_cm, r7
        lsrs    kept_yk, owed_yk, #7
        ands    kept_yk, r7
        lsls    r6, kept_yk, #8
        orrs    r6, kept_cm
    .if \step > 0
        stm     slot!, {r6}
    .else
        str     r6, [slot, #4]
        subs    slot, #4
    .endif
.endm

@ Store `dots` in the four planes and move on. Sets the carry flag when the line is done.
.macro  put_out step
        push    {r4, r5}
        ldr     r4, [sp, #8 + SAVED_LINE]
        ldr     r5, [sp, #8 + SAVED_PLANE]
        ldr     r6, [sp, #8 + SAVED_BYTE]
        mov     r7, dots
    .rept 3
        strb    r7, [r4, r6]
        lsrs    r7, #8
        adds    r4, r5
    .endr
        strb    r7, [r4, r6]
        adds    r6, #\step
        adds    r7, r6, #(1 - \step) / 2 @ bytes to the left of the boundary being crossed
        lsls    r7, #29                 @ the tile is eight bytes' dots wide
        bne     .Lsame_tile\@
        ldr     r7, =-64 * \step
        add     tile, r7
.Lsame_tile\@:
        cmp     r6, r5                  @ unsigned, so -1 is past the end too
        str     r6, [sp, #8 + SAVED_BYTE]
        pop     {r4, r5}
.endm

@ A whole line. \step is 1 for rightward and -1 for leftward.
.macro  sweep step
        .set    NEWEST_BIT, 7 * (1 - \step) / 2
        b       .Lnext_byte\@

.Lflat_cyan\@:
        bcs     .Lsettle_cyan\@
        adds    r6, amount_cm, amount_yk @ leaves the carry clear
        bne     .Lsettle_cyan\@
        ldr     owed_cm, =SOLID << 16 | SOLID
        movs    owed_yk, owed_cm
        b       .Lkeep\@                @ bare paper
.Lsettle_cyan\@:
        settle  CYAN, owed_cm
        b       .Ltest_magenta\@
.Lflat_magenta\@:
        settle  MAGENTA, owed_cm
        b       .Ltest_black\@
.Lflat_black\@:
        settle  BLACK, owed_yk
        b       .Lfind_rules\@
.Lflat_yellow\@:
        settle  YELLOW, owed_yk
        b       .Lcount\@

.Lnext_byte\@:
        movs    r6, #0
        mov     dots, r6
        movs    r6, slot
        adds    r6, #32 * \step
        mov     last_slot, r6

.Lnext_dot\@:
        gather_error
        ldm     amounts!, {amount_cm, amount_yk}
        adds    owed_cm, amount_cm
        adds    owed_yk, amount_yk
    .if \step > 0
        add     dots, dots
    .else
        subs    amounts, #16
        mov     r6, dots
        lsrs    r6, #1
        mov     dots, r6
    .endif

        lsls    r6, amount_cm, #20
        beq     .Lflat_cyan\@
.Ltest_magenta\@:
        lsrs    r6, amount_cm, #16
        lsls    r6, #20
        beq     .Lflat_magenta\@
.Ltest_black\@:
        lsrs    r6, amount_yk, #16
        lsls    r6, #20
        beq     .Lflat_black\@

.Lfind_rules\@:
        lsls    r6, amount_cm, #16
        adds    r4, r6
        adds    r4, amount_yk           @ the high half is cyan + magenta + black
        lsrs    r4, #22
        adds    r4, #YELLOW_RULE_COUNT
        lsls    r4, #2
        add     r4, rules
        lsrs    noise, slot, #2
        add     noise, tile
        ldrb    noise, [noise]
        subs    noise, #128

        lsls    r5, amount_yk, #20
        beq     .Lflat_yellow\@
        lsrs    r5, #26
        lsls    r5, #2
        add     r5, rules
        ldrb    r6, [r5]                @ gain
        ldrh    for_yellow, [r5, #2]    @ lift
        muls    r6, noise
        asrs    r6, #4
        subs    for_yellow, r6
        lsls    for_yellow, #1

.Lcount\@:
        ldrb    r6, [r4]                @ gain
        muls    noise, r6
        asrs    noise, #4
        ldrb    r6, [r4, #1]            @ black's favour
        ldrh    count, [r4, #2]         @ lift
        adds    count, noise
        lsls    r6, #4
        adds    black, r6
        lsls    r6, owed_cm, #16
        adds    r6, owed_cm
        adds    r6, owed_yk
        lsrs    r6, #16                 @ owed to the three dark inks together
        adds    for_yellow, r6
        adds    count, r6
        lsrs    count, #12
        subs    count, #4               @ dots to print, less one
        bmi     .Lyellow\@

        lsrs    r6, owed_yk, #16
        adds    black, r6
        cmp     r6, solid
        bgt     .Lrank\@
        movs    black, #0               @ it is owed nothing, so it comes last
.Lrank\@:
        lsrs    magenta, owed_cm, #16
        cmp     count, #1
        uxth    cyan, owed_cm
        bge     .Lseveral\@
        cmp     magenta, cyan
        bgt     .Lmagenta_or_black\@
.Lcyan_or_black\@:
        cmp     black, cyan
        bgt     .Lblack\@
        print_if_owed CYAN, cyan, .Lblack\@

.Lyellow\@:
        uxth    r4, owed_yk
        adds    for_yellow, r4
        adds    for_yellow, r4
        asrs    for_yellow, #12
        cmp     for_yellow, #7          @ five are the added SOLIDs
        blt     .Lkeep\@
        print_if_owed YELLOW, r4, .Lkeep\@

.Lkeep\@:
        keep_error \step
        cmp     slot, last_slot
        bne     .Lnext_dot\@
        b       .Lput_out\@

.Lseveral\@:
        bne     .Lall\@
        ldr     r4, [sp, #SAVED_RELUCTANCE]
        subs    black, r4
        uxth    cyan, owed_cm
        cmp     magenta, cyan
        ble     .Lcyan_first\@
        print_if_owed MAGENTA, magenta, .Lblack\@
        b       .Lcyan_or_black\@
.Lall\@:
        print_if_owed CYAN, cyan, .Lmagenta_and_black\@
.Lmagenta_and_black\@:
        print_if_owed MAGENTA, magenta, .Lblack\@
        b       .Lblack\@
.Lcyan_first\@:
        print_if_owed CYAN, cyan, .Lblack\@
.Lmagenta_or_black\@:
        cmp     black, magenta
        bgt     .Lblack\@
        print_if_owed MAGENTA, magenta, .Lblack\@
        b       .Lyellow\@
.Lblack\@:
        lsrs    black, owed_yk, #16
        print_if_owed BLACK, black, .Lyellow\@
        b       .Lyellow\@

.Lput_out\@:
        put_out \step
        bcs     .Lswept\@
        b       .Lnext_byte\@
        .ltorg
.Lswept\@:
.endm

function forget, 2                      @ (errors, slots)
        ldr     r2, =NO_ERROR
        lsls    r1, #2
next_slot:
        str     r2, [r0, r1]
        subs    r1, #4
        bne     next_slot
end_function

function diffuse, 4                     @ (amounts, errors, line, section)
        save_high_registers
        sub     sp, #SAVED_BYTES
        str     r2, [sp, #SAVED_LINE]
        ldrb    r4, [r3, #SHARE]
        str     r4, [sp, #SAVED_SHARE]
        ldrb    r4, [r3, #RELUCTANCE]
        lsls    r4, #4
        str     r4, [sp, #SAVED_RELUCTANCE]
        ldrh    r6, [slot]
        str     r6, [sp, #SAVED_PLANE]
        ldrb    r7, [slot, #2]          @ the tile's row
        adds    slot, #4
        ldr     r4, =TILE
        adds    r4, r3
        lsls    r5, r7, #6
        adds    r4, r5
        lsrs    r5, slot, #2
        subs    r4, r5
        mov     tile, r4
        adds    r3, #YELLOW_RULES
        mov     rules, r3
        ldr     r4, =0x00FF00FF
        mov     low_bytes, r4
        ldr     owed_cm, =SOLID << 16 | SOLID
        movs    owed_yk, owed_cm
        uxth    r4, owed_cm
        mov     solid, r4
        lsrs    kept_cm, owed_cm, #7
        movs    kept_yk, kept_cm
        lsrs    r7, #1                  @ odd rows run leftward
        ldr     r7, =NO_ERROR
        bcc     rightward
        b       leftward

rightward:
        str     r7, [slot]              @ the column beyond the page's edge
        movs    r6, #0
        str     r6, [sp, #SAVED_BYTE]
        sweep   1
        b       done

leftward:
        lsls    r6, #5
        str     r7, [slot, r6]
        subs    r6, #4                  @ four times the last dot's column
        adds    slot, r6
        adds    amounts, r6
        adds    amounts, r6
        lsrs    r6, #5
        str     r6, [sp, #SAVED_BYTE]
        lsrs    r6, #3                  @ whole tiles to the left of that dot
        lsls    r6, #6
        negs    r6, r6
        add     tile, r6
        sweep   -1
done:
        add     sp, #SAVED_BYTES
        restore_high_registers
end_function
