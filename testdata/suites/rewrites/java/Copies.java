class Copies {
    static Object[] once(Object[] a) { return a.clone(); }
    static Object[] twice(Object[] a) { return a.clone().clone(); }
}
