final class Reading {
    double celsius;
    int station;

    /** A NaN is neither warmer nor colder than anything, so sorting may throw "Comparison method violates its general contract!". */
    static int byWarmth(Reading a, Reading b) {
        if (a.celsius < b.celsius) {
            return -1;
        }
        return a.celsius > b.celsius ? 1 : 0;
    }

    static int byWarmthMended(Reading a, Reading b) {
        return Double.compare(a.celsius, b.celsius);
    }
}
