package com.acme;

public class Named extends Parent implements Comparable<Named> {
    public static class Twin { static void f() {} }
    static class Other { static class Twin {} }

    static int f(int a) { return a; }
    static int f(int a, long b) { return a; }
    static int f(String[] names, java.util.Map.Entry<?, ?>... rest) { return 0; }
    @Override public int compareTo(Named other) { return 0; }
}

class Parent {
    public int inherited() { return 1; }
}
