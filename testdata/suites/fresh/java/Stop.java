final class Stop {
    int minutes;
    Stop next;

    static int journeyBefore(Stop stop) {
        return stop == null ? 0 : stop.minutes + journeyBefore(stop.next);
    }

    static int journeyAfter(Stop stop) {
        int minutes = 0;
        for (Stop s = stop; s != null; s = s.next) {
            minutes += s.minutes;
        }
        return minutes;
    }

    void swapBefore(Stop other) {
        int mine = minutes;
        minutes = other.minutes;
        other.minutes = mine;
    }

    void swapAfter(Stop other) {
        minutes ^= other.minutes;
        other.minutes ^= minutes;
        minutes ^= other.minutes;
    }
}
