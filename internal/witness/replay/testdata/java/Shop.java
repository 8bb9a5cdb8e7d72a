import java.util.function.IntUnaryOperator;

class Shop {
    enum Size { SMALL, LARGE }

    record Order(int count, Size size, String note) {}

    static class Outlet extends Shop {
        @Override
        int pay(Shop to) {
            return -1;
        }
    }

    private static int sales = 5;
    private int till;

    private Shop() {
        throw new AssertionError("a constructor ran");
    }

    private Shop(StringBuilder sign) {
        till = sign.append('!').length();
    }

    int pay(Shop to) {
        till--;
        to.till += 10;
        return ++sales;
    }

    static Order upsize(Order o) {
        return new Order(o.count + o.size.ordinal(), Size.LARGE, o.note + "!");
    }

    static int rate(IntUnaryOperator f, int[] prices) {
        prices[0] = f.applyAsInt(prices[1]);
        return prices[0];
    }

    static boolean same(Integer a, Integer b) {
        return a == b;
    }

    static int dive(int n) {
        return dive(n + 1) + 1;
    }

    static int spin(int n) {
        while (true) {
            n++;
        }
    }
}
