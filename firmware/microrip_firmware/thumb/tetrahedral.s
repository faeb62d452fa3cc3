@ Four-point interpolation, two inks a multiplication. `kernels/lut.py` describes nodes and plan.

        .equ    PLAN_PIXELS, 4 * 3
        .equ    PLAN_CYAN_STRIDE, 4 * 7
        .equ    PLAN_MAGENTA_STRIDE, 4 * 11

        cyan    .req r0                 @ each axis's plan entry, then its fraction
        magenta .req r1
        yellow  .req r2
        node    .req r3                 @ walks from the cell's far corner to its near one
        first   .req r4                 @ sums for cyan and magenta
        second  .req r5                 @ sums for yellow and black
        scratch .req r6
        mask    .req r7                 @ bytes 0 and 2
        pixels  .req r8
        inks    .req r9
        plan    .req r10
        back_cyan    .req r11           @ steps toward the near corner, in bytes
        back_magenta .req r12
        largest .req lr
        .equ    FAR_NODES, 0            @ on the stack: the far corner of the first cell
        .equ    PIXELS_END, 4

.macro  look_up axis, index
        ldrb    \axis, [scratch, #\index]
        lsls    \axis, #4
        add     \axis, plan
        ldr     \axis, [\axis, #4 * \index]
.endm

.macro  step_back axis
    .ifc \axis, yellow
        subs    node, #4
    .else
        add     node, back_\axis
    .endif
.endm

.macro  weigh_corner accumulate, weight, spare
        ldr     scratch, [node]
        lsrs    \spare, scratch, #8
        ands    scratch, mask
        ands    \spare, mask
        muls    scratch, \weight
        muls    \spare, \weight
        \accumulate first, scratch
        \accumulate second, \spare
.endm

@ The axes come in the order of their fractions.
.macro  tetrahedron large, middle, small
        lsrs    \large, #16
        lsrs    \middle, #16
        lsrs    \small, #16
        mov     largest, \large         @ frees its register for products

        ldr     first, [node]
        lsrs    second, first, #8
        ands    first, mask
        ands    second, mask
        muls    first, \small
        muls    second, \small

        step_back \small
        subs    \small, \middle, \small
        weigh_corner adds, \small, \large

        step_back \middle
        mov     \small, largest
        subs    \middle, \small, \middle
        weigh_corner adds, \middle, \large

        step_back \large
        subs    \small, #255
        subs    \small, #1              @ minus the weight, 256 - large
        weigh_corner subs, \small, \large
.endm

function interpolate, 4                 @ (pixels, plan, inks, nodes)
        save_high_registers
        mov     pixels, r0
        mov     plan, r1
        mov     inks, r2
        ldr     r4, [r1, #PLAN_CYAN_STRIDE]
        ldr     r5, [r1, #PLAN_MAGENTA_STRIDE]
        lsls    r4, #2
        lsls    r5, #2
        adds    r3, r4
        adds    r3, r5
        adds    r3, #4
        negs    r4, r4
        negs    r5, r5
        mov     back_cyan, r4
        mov     back_magenta, r5
        ldr     r4, [r1, #PLAN_PIXELS]
        movs    r5, #3
        muls    r4, r5
        adds    r4, r0
        push    {r3, r4}
        ldr     mask, =0x00FF00FF
        b       next_pixel

yellow_cyan_magenta:
        tetrahedron yellow, cyan, magenta
        b       round
magenta_last:
        cmp     cyan, yellow
        blo     yellow_cyan_magenta
        tetrahedron cyan, yellow, magenta
        b       round
cyan_over_magenta:
        cmp     magenta, yellow
        blo     magenta_last
        tetrahedron cyan, magenta, yellow
round:
        ldr     scratch, =0x00200020
        adds    first, scratch
        adds    second, scratch
        lsrs    first, #6
        lsrs    second, #6
        ldr     scratch, =0x03FF03FF
        ands    first, scratch
        ands    second, scratch
store:
        mov     scratch, inks
        stm     scratch!, {first, second}
        mov     inks, scratch
        ldr     scratch, [sp, #PIXELS_END]
        cmp     scratch, pixels
        beq     leave

next_pixel:
        mov     scratch, pixels
        look_up cyan, 0
        look_up magenta, 1
        look_up yellow, 2
        adds    scratch, #3
        mov     pixels, scratch
        adds    first, cyan, magenta
        adds    first, yellow
        uxth    node, first
        lsls    node, #2
        ldr     scratch, [sp, #FAR_NODES]
        adds    node, scratch
        lsrs    first, #16              @ the fractions' sum
        beq     on_a_node
        cmp     cyan, magenta
        bhs     cyan_over_magenta
        cmp     cyan, yellow
        bhs     magenta_cyan_yellow
        cmp     magenta, yellow
        blo     yellow_magenta_cyan
        tetrahedron magenta, yellow, cyan
        b       round
on_a_node:                              @ as white and black always are
        step_back cyan
        step_back magenta
        step_back yellow
        ldr     first, [node]
        lsrs    second, first, #8
        ands    first, mask
        ands    second, mask
        lsls    first, #2
        lsls    second, #2
        b       store

leave:
        b       done                    @ too far for a conditional branch

magenta_cyan_yellow:
        tetrahedron magenta, cyan, yellow
        b       round
yellow_magenta_cyan:
        tetrahedron yellow, magenta, cyan
        b       round

done:
        add     sp, #8
        restore_high_registers
end_function
