/* The floor for a sweep: visit every Schröder path of a semilength, and count it by its hills. */
#include <stdio.h>
#include <stdlib.h>

static long long paths_with_hills[64];

static void visit(int to_open, int height, int hills, int on_a_hill) {
    if (to_open == 0 && height == 0) {
        paths_with_hills[hills]++;
        return;
    }
    if (height > 0) visit(to_open, height - 1, hills + on_a_hill, 0);
    if (to_open > 0) {
        visit(to_open - 1, height, hills, 0);
        visit(to_open - 1, height + 1, hills, height == 0);
    }
}

int main(int argc, char **argv) {
    int n = argc == 2 ? atoi(argv[1]) : -1;
    if (n < 0 || n > 63) return 2;
    visit(n, 0, 0, 0);
    for (int k = 0; k <= n; k++) printf("%lld\n", paths_with_hills[k]);
    return 0;
}
