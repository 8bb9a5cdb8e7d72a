class Kept {
    int[] counts;

    int[] shared() { return counts = new int[2]; }
    int[] apart() { counts = new int[2]; return new int[2]; }

    static Object[] cloned(Object[] a) { return a.clone(); }
    static Object[] widened(Object[] a) { Object[] b = new Object[a.length]; System.arraycopy(a, 0, b, 0, a.length); return b; }
}
