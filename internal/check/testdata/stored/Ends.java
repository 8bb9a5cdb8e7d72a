class Ends {
    static void swap(int[] a) {
        int first = a[0];
        a[0] = a[a.length - 1];
        a[a.length - 1] = first;
    }
}
