import java.util.*;

/** Objects as their classes can make them. Each method xA is like xB, and unlike xMiss. */
final class Made {
    static final class Range {
        private final int lo, hi;
        Range(int lo, int hi) { check(lo >= 0 && lo <= hi); this.lo = lo; this.hi = hi; }
        private static void check(boolean holds) { if (!holds) throw new IllegalArgumentException(); }
    }
    static int rangeA(Range r) { return r.hi - r.lo; }
    static int rangeB(Range r) { return Math.max(0, r.hi - r.lo); }
    static int rangeMiss(Range r) { return Math.max(1, r.hi - r.lo); }

    static final class Named {
        private String checked = "", unchecked = "";
        void rename(String name) { checked = Objects.requireNonNull(name); unchecked = name.isEmpty() ? null : name; }
    }
    static boolean setterA(Named n) { return n.checked == null; }
    static boolean setterB(Named n) { n.getClass(); return false; }
    static boolean setterMiss(Named n) { return n.unchecked == null; }

    static final class Early {
        private final String name;
        Early() { announce(); name = "x"; }
        boolean announce() { return name == null; }
    }
    static boolean earlyA(Early e) { e.getClass(); return false; }
    static boolean earlyMiss(Early e) { return e.announce(); }

    static final class Link {
        private final int id;
        private int next;
        Link(int id, Link previous) { this.id = id; this.next = this.id; if (previous != null) previous.next = this.id; }
    }
    static int linkA(Link l) { return l.id; }
    static int linkMiss(Link l) { return l.next; }

    static final class Ring {
        private final int size, mask;
        Ring(int bits) { size = 1 << bits; mask = size - 1; }
    }
    static int maskA(Ring r, int i) { return i & r.mask; }
    static int maskB(Ring r, int i) { return i & r.size - 1; }
    static int maskMiss(Ring r, int i) { return i & r.size; }

    static final class Scores {
        private final Map<String, Integer> byName = new HashMap<>();
    }
    static int ownMapA(Scores s) { int n = 0; for (String k : s.byName.keySet()) n += s.byName.get(k); return n; }
    static int ownMapB(Scores s) { int n = 0; for (int v : s.byName.values()) n += v; return n; }

    public static class Page {
        int margin;
        int inner() { return margin; }
        int outer() { return margin; }
        public int open() { return margin; }
    }
    static class Wide extends Page { int outer() { return -margin; } }
    static int helperA(Page p) { return p.margin; }
    static int helperB(Page p) { return p.inner(); }
    static int helperMiss(Page p) { return p.outer(); }
    static int helperUnproved(Page p) { return p.open(); }
}
