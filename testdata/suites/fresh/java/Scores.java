import java.util.Arrays;

final class Scores {
    static int passedBefore(int[] scores, int mark) {
        int passed = 0;
        for (int i = 0; i < scores.length; i++) {
            if (scores[i] >= mark) {
                passed++;
            }
        }
        return passed;
    }

    static int passedAfter(int[] scores, int mark) {
        int failed = 0;
        for (int score : scores) {
            failed += score < mark ? 1 : 0;
        }
        return scores.length - failed;
    }

    static long totalBefore(int[] scores) {
        long total = 0;
        for (int score : scores) {
            total += score;
        }
        return total;
    }

    static long totalAfter(int[] scores) {
        int total = 0;
        for (int score : scores) {
            total += score;
        }
        return total;
    }

    static void resetBefore(long[] scores, long to) {
        for (int i = 0; i < scores.length; i++) {
            scores[i] = to;
        }
    }

    static void resetAfter(long[] scores, long to) {
        Arrays.fill(scores, to);
    }

    static int hashBefore(int[] scores) {
        if (scores == null) {
            return 0;
        }
        int hash = 1;
        for (int i = 0; i < scores.length; i++) {
            hash = (hash << 5) - hash + scores[i];
        }
        return hash;
    }

    static int hashAfter(int[] scores) {
        return Arrays.hashCode(scores);
    }

    static int slotBefore(int hash, int slots) {
        return Math.floorMod(hash, slots);
    }

    static int slotAfter(int hash, int slots) {
        return (hash % slots + slots) % slots;
    }

    static int rankBefore(int[] scores, int at) {
        if (at < 0 || at >= scores.length) {
            throw new IllegalArgumentException("no such rank");
        }
        return scores[at];
    }

    static int rankAfter(int[] scores, int at) {
        return scores[at];
    }
}
