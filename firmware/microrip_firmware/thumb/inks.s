@ Passes over a line of inks, which has four 16-bit lanes a pixel.

        .equ    CURVE_BYTES, 2048

        inks    .req r0
        cyan_curve    .req r1
        magenta_curve .req r2
        yellow_curve  .req r3
        black_curve   .req r4
        first   .req r5                 @ cyan and magenta
        second  .req r6                 @ yellow and black
        upper   .req r7
        end     .req r12

.macro  look_up pair, lower_curve, upper_curve
        lsrs    upper, \pair, #15       @ twice the upper lane, since the lower has only ten bits
        ldrh    upper, [\upper_curve, upper]
        lsls    upper, #16
        uxth    \pair, \pair
        lsls    \pair, #1
        ldrh    \pair, [\lower_curve, \pair]
        orrs    \pair, upper
.endm

.macro  curve_pixel
        ldm     inks!, {first, second}
        subs    inks, #8
        look_up first, cyan_curve, magenta_curve
        look_up second, yellow_curve, black_curve
        stm     inks!, {first, second}
.endm

function apply_curves, 3                @ (inks, curves, count)
        lsls    first, r2, #3
        adds    second, inks, first
        mov     end, second
        ldr     upper, =CURVE_BYTES
        adds    magenta_curve, cyan_curve, upper
        adds    yellow_curve, magenta_curve, upper
        adds    black_curve, yellow_curve, upper
        lsls    first, #28              @ the count's low two bits, into the carry and the sign
        bcc     at_most_one
        bmi     three_pixels
        b       two_pixels
at_most_one:
        bmi     one_pixel
four_pixels:
        curve_pixel
three_pixels:
        curve_pixel
two_pixels:
        curve_pixel
one_pixel:
        curve_pixel
        cmp     inks, end
        bne     four_pixels
end_function


        source  .req r1
        target  .req r2
        stride  .req r3                 @ bytes that one pixel's dots take
        leftmost .req r4                @ the first dot of the pixel in hand

@ Repeat each pixel, in place and so from the right. The last one may be cut short.
function enlarge, 4                     @ (inks, pixels, dots, factor)
        lsls    stride, #3
        movs    leftmost, r1
        muls    leftmost, stride
        adds    leftmost, inks
        lsls    source, #3
        adds    source, inks
        lsls    target, #3
        adds    target, inks
previous_pixel:
        subs    source, #8
        ldr     first, [source]
        ldr     second, [source, #4]
        subs    leftmost, stride
    .rept 3
        subs    target, #8
        str     first, [target]
        str     second, [target, #4]
        cmp     target, leftmost
        beq     repeated
    .endr
        subs    target, #8
        str     first, [target]
        str     second, [target, #4]
repeated:
        cmp     source, inks
        bne     previous_pixel
end_function
