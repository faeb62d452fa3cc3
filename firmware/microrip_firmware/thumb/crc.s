@ CRC-32 as zlib computes it, a word at a time.

        table   .req r0
        data    .req r1
        count   .req r2
        value   .req r3
        crc     .req r4
        entry   .req r5
        end     .req r6

.macro  shift_out_byte
        uxtb    entry, crc
        lsls    entry, #2
        ldr     entry, [table, entry]
        lsrs    crc, #8
        eors    crc, entry
.endm

function update, 4                      @ (table, data, count, value)
        ldr     crc, [value]
        mvns    crc, crc
        lsls    entry, data, #30
        bne     bytes                   @ not aligned
        lsrs    end, count, #3
        beq     bytes
        lsls    end, #3
        subs    count, end
        adds    end, data
words:
    .rept 2
        ldm     data!, {entry}
        eors    crc, entry
        .rept 4
        shift_out_byte
        .endr
    .endr
        cmp     data, end
        bne     words
bytes:
        subs    count, #1
        bmi     done
        ldrb    entry, [data]
        adds    data, #1
        eors    crc, entry
        shift_out_byte
        b       bytes
done:
        mvns    crc, crc
        str     crc, [value]
end_function
