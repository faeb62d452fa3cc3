/* Calibration, grid address and tetrahedral interpolation. */

#include <stdint.h>

/* Calibration and address are composed into one table for each channel. */
typedef struct {
    uint16_t offset; /* in nodes */
    uint16_t fraction; /* in 256ths */
} Address;

#define SWAP(a, b) do { int kept = a; a = b; b = kept; } while (0)

void colour(const uint8_t *restrict pixels, const Address address[restrict 3][256],
            const uint8_t nodes[restrict][4], uint16_t *restrict inks, int count, int grid)
{
    const int cyan_step = grid * grid, magenta_step = grid, yellow_step = 1;

    for (; count; count--, pixels += 3, inks += 4) {
        Address c = address[0][pixels[0]], m = address[1][pixels[1]], y = address[2][pixels[2]];
        int large = c.fraction, middle = m.fraction, small = y.fraction;
        int first = cyan_step, second = magenta_step, third = yellow_step;

        if (large < middle) { SWAP(large, middle); SWAP(first, second); }
        if (middle < small) { SWAP(middle, small); SWAP(second, third); }
        if (large < middle) { SWAP(large, middle); SWAP(first, second); }

        const uint8_t *p0 = nodes[c.offset + m.offset + y.offset];
        const uint8_t *p1 = p0 + 4 * first, *p2 = p1 + 4 * second, *p3 = p2 + 4 * third;
#pragma GCC unroll 4
        for (int ink = 0; ink < 4; ink++)
            inks[ink] = (256 * p0[ink] + large * (p1[ink] - p0[ink]) + middle * (p2[ink] - p1[ink])
                         + small * (p3[ink] - p2[ink]) + 32) >> 6;
    }
}

void curves(uint16_t *restrict inks, const uint16_t curve[restrict 4][1024], int count)
{
    for (; count; count--, inks += 4) {
        inks[0] = curve[0][inks[0]];
        inks[1] = curve[1][inks[1]];
        inks[2] = curve[2][inks[2]];
        inks[3] = curve[3][inks[3]];
    }
}
