/* The default halftone. `errors` has width + 1 slots and starts as zeros. */

#include <stdint.h>

#define SOLID 4096

enum { CYAN, MAGENTA, YELLOW, BLACK, INKS };

struct rule {
    uint8_t gain, favour;
    uint16_t lift;
};

struct section {
    uint8_t header[4], share, reluctance, spare[2];
    struct rule yellow[64], dark[193];
    uint8_t tile[64][64];
};

/* `left` is what the dark inks are owed, as yellow sees it. */
static inline uint32_t print_if_owed(int *owed, int *left, int ink)
{
    if (owed[ink] <= 0)
        return 0;
    owed[ink] -= SOLID;
    *left -= ink == CYAN ? SOLID / 2 : 3 * SOLID / 2;
    return 1u << 8 * ink;
}

static inline uint32_t print_it_or_black(int *owed, int *left, int ink, int claim)
{
    if (owed[ink] > 0 && (owed[BLACK] <= 0 || owed[ink] >= claim))
        return print_if_owed(owed, left, ink);
    return print_if_owed(owed, left, BLACK);
}

/* Returns the inks that print, each in the low bit of a byte. */
static inline __attribute__((always_inline)) uint32_t
choose_dark(int *owed, int *left, int count, int claim, int reluctance)
{
    if (count <= 0)
        return 0;
    if (count == 1)
        return owed[MAGENTA] > owed[CYAN] ? print_it_or_black(owed, left, MAGENTA, claim)
                                          : print_it_or_black(owed, left, CYAN, claim);
    if (count > 2)
        return print_if_owed(owed, left, CYAN) | print_if_owed(owed, left, MAGENTA) |
               print_if_owed(owed, left, BLACK);
    claim -= reluctance;
    if (owed[MAGENTA] > owed[CYAN])
        return print_if_owed(owed, left, MAGENTA) | print_it_or_black(owed, left, CYAN, claim);
    return print_if_owed(owed, left, CYAN) | print_it_or_black(owed, left, MAGENTA, claim);
}

/* Inlined once for each direction, so that `leftward` is a constant. */
static inline __attribute__((always_inline)) void
sweep(const uint16_t (*restrict amounts)[INKS], int8_t (*restrict errors)[INKS],
      uint8_t *restrict line, const struct section *restrict tables, int plane, int y, int leftward)
{
    const uint8_t *tile = tables->tile[y & 63];
    int share = tables->share, step = leftward ? -1 : 1, x = leftward ? 8 * plane - 1 : 0;
    int owed[INKS] = {0};

    for (int ink = 0; ink < INKS; ink++)
        errors[x + leftward][ink] = 0;

    for (int bytes = plane; bytes; bytes--) {
        uint32_t dots = 0;
        int at = x >> 3;

        for (int end = x + 8 * step; x != end; x += step) {
            const uint16_t *amount = amounts[x];
            uint32_t dot = 0;
#pragma GCC unroll 4
            for (int ink = 0; ink < INKS; ink++) {
                if (amount[ink] % SOLID) {
                    owed[ink] += amount[ink] + (errors[x][ink] + errors[x + 1][ink]) * share;
                } else {
                    owed[ink] = 0;
                    dot |= amount[ink] / SOLID << 8 * ink;
                }
            }

            int noise = tile[x & 63] - 128;
            const struct rule *rule =
                &tables->dark[(amount[CYAN] + amount[MAGENTA] + amount[BLACK]) >> 6];
            int nudge = rule->gain * noise >> 4;
            int left = owed[CYAN] + owed[MAGENTA] + owed[BLACK];
            dot |= choose_dark(owed, &left, (left + rule->lift + nudge) >> 12,
                               owed[BLACK] + nudge + 16 * rule->favour, 16 * tables->reluctance);

            if (owed[YELLOW] > 0) {
                rule = &tables->yellow[amount[YELLOW] >> 6];
                int lift = rule->lift - (rule->gain * noise >> 4);
                if (owed[YELLOW] + (left >> 1) + lift >= SOLID)
                    dot |= print_if_owed(owed, &left, YELLOW);
            }
            dots = leftward ? dots >> 1 | dot << 7 : dots << 1 | dot;

#pragma GCC unroll 4
            for (int ink = 0; ink < INKS; ink++) {
                int kept = owed[ink] >> 7;
                errors[x + leftward][ink] = kept;
                owed[ink] -= 2 * share * kept;
            }
        }
#pragma GCC unroll 4
        for (int ink = 0; ink < INKS; ink++)
            line[at + ink * plane] = dots >> 8 * ink;
    }
}

/* `plane` is the width in bytes of eight dots; `y` is the line's number. */
void halftone(const uint16_t (*amounts)[INKS], int8_t (*errors)[INKS], uint8_t *line,
              const struct section *tables, int plane, int y)
{
    if (y & 1)
        sweep(amounts, errors, line, tables, plane, y, 1);
    else
        sweep(amounts, errors, line, tables, plane, y, 0);
}
