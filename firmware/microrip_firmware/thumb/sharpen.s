@ The 3 x 3 unsharp mask. `kernels/sharpen.py` describes the rows and the plan.

        pixels  .req r0
        red_shares   .req r1
        row     .req r2
        count   .req r3
        green_shares .req r4
        blue_shares  .req r5
        sum     .req r6
        share   .req r7

.macro  measure pixel
        ldrb    sum, [pixels, #3 * \pixel]
        ldrb    sum, [red_shares, sum]
        ldrb    share, [pixels, #3 * \pixel + 1]
        ldrb    share, [green_shares, share]
        adds    sum, share
        ldrb    share, [pixels, #3 * \pixel + 2]
        ldrb    share, [blue_shares, share]
        adds    sum, share
        strb    sum, [row, #\pixel]
.endm

function darkness, 4                    @ (pixels, shares, row, count)
        ldr     share, =256
        adds    green_shares, red_shares, share
        adds    blue_shares, green_shares, share
        b       more_eights
eights:
    .irp pixel, 0, 1, 2, 3, 4, 5, 6, 7
        measure \pixel
    .endr
        adds    pixels, #24
        adds    row, #8
more_eights:
        subs    count, #8
        bpl     eights
        adds    count, #8
        beq     measured
ones:
        measure 0
        adds    pixels, #3
        adds    row, #1
        subs    count, #1
        bne     ones
measured:
end_function


        .equ    PLAN_PIXELS, 0
        .equ    PLAN_INK_LIMIT, 4
        .equ    PLAN_ROW_STARTS, 8
        .equ    PLAN_RESPONSE, 288
        .equ    NEUTRAL, 64
        .equ    LUT_FULL, 1020

        x       .req r0                 @ counts up to zero, the end of the line
        above   .req r1                 @ each row's end, one pixel ahead
        level   .req r2
        below   .req r3
        ahead   .req r4
        @ r5 to r7 take turns as the last column's sum, the last two columns' sum, and a free one
        response     .req r9
        inks_end     .req r10
        saved_above  .req r11
        saved_level  .req r12
        saved_below  .req lr
        .equ    INK_LIMIT, 0            @ on the stack

@ Adding neighbours twice gives the weights 1 2 1. Afterwards `column` is the last column,
@ `last_column` the last pair, and `last_pair` the blur.
.macro  take_column column, last_column, last_pair
        ldrb    \column, [above, x]
        ldrb    ahead, [below, x]
        adds    \column, ahead
        ldrb    ahead, [level, x]
        adds    \column, ahead
        adds    \column, ahead
        adds    \last_column, \column
        adds    \last_pair, \last_column
.endm

@ With the next pixel's own darkness taken off now, its blur comes out as minus its detail.
.macro  take_off_centre pair
        lsls    ahead, #4
        subs    \pair, ahead
.endm

@ The response is symmetric, so this finds minus the gain.
.macro  find_gain turn, column, last_column, gain
        take_column \column, \last_column, \gain
        take_off_centre \last_column
        adds    \gain, #7
        asrs    \gain, #4
        add     \gain, response
        ldrb    \gain, [\gain]
        subs    \gain, #NEUTRAL
        bne     change_\turn
changed_\turn:
        adds    x, #1
.endm

        @ While the inks change, the rows' registers hold these:
        address .req r1
        first   .req r2                 @ cyan and magenta
        second  .req r3                 @ yellow and black
        scratch .req r4

.macro  scale_inks direction, gain
        movs    scratch, first
        muls    scratch, \gain
        muls    \gain, second
        lsrs    scratch, #7
        lsrs    \gain, #7
        ldr     address, =0x01FF01FF
        ands    scratch, address
        ands    \gain, address
        \direction first, scratch
        \direction second, \gain
.endm

.macro  point_at_inks
        lsls    address, x, #3
        add     address, inks_end
.endm

.macro  resume turn
        mov     above, saved_above
        mov     level, saved_level
        mov     below, saved_below
        b       changed_\turn
.endm

.macro  clip_lanes pair
        ldr     address, =LUT_FULL
        uxth    scratch, \pair
        lsrs    \pair, #16
        cmp     scratch, address
        bls     1f
        movs    scratch, address
1:      cmp     \pair, address
        bls     2f
        movs    \pair, address
2:      lsls    \pair, #16
        orrs    \pair, scratch
.endm

.macro  change_inks turn, gain
change_\turn:
        point_at_inks
        ldm     address!, {first, second}
        cmp     \gain, #0
        blt     darken_\turn
        scale_inks subs, \gain
        point_at_inks
        stm     address!, {first, second}
        resume  \turn
.endm

.macro  darken_inks turn, gain
darken_\turn:
        negs    \gain, \gain
        scale_inks adds, \gain
        ldr     scratch, =0x00030003    @ a lane above LUT_FULL then carries into bit 10
        adds    \gain, first, scratch
        adds    scratch, second
        orrs    scratch, \gain
        ldr     \gain, =0x04000400
        tst     scratch, \gain
        bne     clip_\turn
within_solid_\turn:
        adds    scratch, first, second
        lsls    \gain, scratch, #16
        adds    scratch, \gain
        lsrs    scratch, #16
        ldr     \gain, [sp, #INK_LIMIT]
        cmp     scratch, \gain
        bhi     too_much_ink_\turn
        point_at_inks
        stm     address!, {first, second}
too_much_ink_\turn:
        resume  \turn
clip_\turn:
        clip_lanes first
        clip_lanes second
        b       within_solid_\turn
.endm

function sharpen, 3                     @ (inks, rows, plan)
        save_high_registers
        ldr     r4, [r2, #PLAN_INK_LIMIT]
        push    {r4, r5}                @ two keep the stack aligned
        ldr     r4, =PLAN_RESPONSE
        adds    r4, r2
        mov     response, r4
        ldr     r4, [r2, #PLAN_PIXELS]
        lsls    r5, r4, #3
        adds    r5, r0
        mov     inks_end, r5
        adds    r5, r1, r4
        adds    r5, #1
        adds    r2, #PLAN_ROW_STARTS
        ldm     r2, {above, level, below}
        adds    above, r5
        adds    level, r5
        adds    below, r5
        mov     saved_above, above
        mov     saved_level, level
        mov     saved_below, below

        adds    r4, #2                  @ the margin's column and the first one start the sums
        negs    x, r4
        take_column r7, r5, r6
        adds    x, #1
        take_column r6, r7, r5
        take_off_centre r7
        adds    x, #1
        b       three_pixels

        change_inks 0, r7
three_pixels:
        find_gain 0, r5, r6, r7
        beq     last_pixel
        find_gain 1, r7, r5, r6
        beq     last_pixel
        find_gain 2, r6, r7, r5
        bne     three_pixels
last_pixel:
        b       sharpened
        change_inks 1, r6
        change_inks 2, r5
        darken_inks 0, r7
        darken_inks 1, r6
        darken_inks 2, r5

sharpened:
        add     sp, #8
        restore_high_registers
end_function
