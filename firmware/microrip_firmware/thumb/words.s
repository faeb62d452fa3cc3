@ Copying whole words.

        target  .req r0
        source  .req r1
        count   .req r2

function copy, 3                        @ (target, source, count)
        subs    count, #10
        bmi     rest
tens:
    .rept 2
        ldm     source!, {r3-r7}
        stm     target!, {r3-r7}
    .endr
        subs    count, #10
        bpl     tens
rest:
        adds    count, #10
        beq     done
ones:
        ldm     source!, {r3}
        stm     target!, {r3}
        subs    count, #1
        bne     ones
done:
end_function
