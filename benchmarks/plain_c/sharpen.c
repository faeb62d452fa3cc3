/* The 3 x 3 unsharp mask. A row of darkness has one spare byte at each end. */

#include <stdint.h>

#define SOLID 1020

void darkness(const uint8_t *restrict pixels, const uint8_t shares[restrict 3][256],
              uint8_t *restrict row, int count)
{
    for (int x = 1; x <= count; x++, pixels += 3)
        row[x] = shares[0][pixels[0]] + shares[1][pixels[1]] + shares[2][pixels[2]];
    row[0] = row[1];
    row[count + 1] = row[count];
}

/* `response` gives the gain, in 128ths, for each detail from -255 to 255. */
void sharpen(uint16_t *restrict inks, const uint8_t *above, const uint8_t *level,
             const uint8_t *below, const int8_t *response, int count, int ink_limit)
{
    int left = above[0] + 2 * level[0] + below[0];
    int centre = above[1] + 2 * level[1] + below[1];

    for (int x = 1; x <= count; x++, inks += 4) {
        int right = above[x + 1] + 2 * level[x + 1] + below[x + 1];
        int gain = response[255 + level[x] - ((left + 2 * centre + right + 7) >> 4)];
        left = centre;
        centre = right;

        if (gain < 0) {
#pragma GCC unroll 4
            for (int ink = 0; ink < 4; ink++)
                inks[ink] -= inks[ink] * -gain >> 7;
        } else if (gain > 0) {
            int darker[4], total = 0;
#pragma GCC unroll 4
            for (int ink = 0; ink < 4; ink++) {
                int value = inks[ink] + (inks[ink] * gain >> 7);
                total += darker[ink] = value < SOLID ? value : SOLID;
            }
            if (total <= ink_limit) {
#pragma GCC unroll 4
                for (int ink = 0; ink < 4; ink++)
                    inks[ink] = darker[ink];
            }
        }
    }
}
