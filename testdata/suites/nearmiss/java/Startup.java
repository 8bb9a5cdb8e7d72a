class Startup {
    static int one() { return 1; }

    static class First { static final int COPY = Second.COPY; static final int ONE = one(); }
    static class Second { static final int COPY = First.ONE; }

    // if First is used first: 0 against 1
    static int initialiserCycleA() { return Second.COPY; }
    static int initialiserCycleB() { return 1; }

    static class Base { static final int COPY = Derived.ONE; }
    static class Derived extends Base { static final int ONE = one(); }

    // if Derived is used first: 0 against 1
    static int superclassCycleA() { return Base.COPY; }
    static int superclassCycleB() { return 1; }

    static class Host { static int n = 1; static final int ZERO = Guest.zero(); static final int COPY = n; }
    static class Guest { static { Host.n = 2; } static int zero() { return 0; } }

    // Guest's initialiser runs in the middle of Host's: 2 against 1
    static int nestedInitialiserA() { return Host.COPY; }
    static int nestedInitialiserB() { return 1; }

    static class Table { static final int[] T = {0}; }
    static class Filler { static { Table.T[0] = 7; } static void touch() { } }

    // the first use of Filler writes the table: 7 against 1
    static int initialiserFillsA() { Table.T[0] = 1; Filler.touch(); return Table.T[0]; }
    static int initialiserFillsB() { Table.T[0] = 1; return 1; }

    static class Divider { static int zero = 0; static final int N = 1 / zero; static void touch() { } }

    // the initialiser divides by zero
    static void initialiserDividesA() { Divider.touch(); }
    static void initialiserDividesB() { }

    static class Noisy { static { System.out.println("ready"); } static void touch() { } }

    // the initialiser prints
    static void initialiserPrintsA() { Noisy.touch(); }
    static void initialiserPrintsB() { }
}
