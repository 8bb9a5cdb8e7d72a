package com.example.shop;

/** Prices are in cents. */
public final class Basket {
    private Basket() {}

    public static long total(int[] prices) {
        long total = 0;
        for (int i = 0; i < prices.length; i++) {
            total += prices[i];
        }
        return total;
    }

    public static int halfPrice(int price) {
        return price / 2;
    }
}
