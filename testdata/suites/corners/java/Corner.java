import java.util.function.IntSupplier;

final class Corner {
    static long minOverMinusOne(int k) {
        return Integer.MIN_VALUE / (k - 1 | 1) + Long.MIN_VALUE % (k - 1 | 1) + Math.abs(Integer.MIN_VALUE + k);
    }

    static long maskedShifts(int k) {
        return (1 << 31 + k) + (1L << 63 + k) + (-8 >>> -k) + (5 << (long) k + (1L << 32));
    }

    static long compoundNarrowing(int k) {
        byte b = -1;
        b >>>= k;
        char c = 1;
        c -= k;
        short s = 3;
        s *= 1.5 + k;
        return b + c * 10L + s * 10000000L;
    }

    static long saturatingCasts(int k) {
        double d = (k - 1) / 0.0;
        return (int) d + ((long) (float) d >> 8) + (byte) d + (char) d;
    }

    static long nanComparisons(int k) {
        float f = (float) k / k;
        return (f < 2 ? 1 : 0) + (f > 0 ? 2 : 0) + (!(f >= 2) ? 4 : 0) + 8 * Float.compare(f, 5) + (f != f ? 64 : 0);
    }

    static long signedZeros(int k) {
        double zero = k - 1;
        return Double.compare(zero, -zero) + 10 * Double.compare(Math.min(zero, -zero), 0.0) + (Double.valueOf(zero).equals(-zero) ? 100 : 0);
    }

    static long floatRemainder(int k) {
        return (long) (10 * ((k * 5 - 5.5) % 2));
    }

    static long rounding(int k) {
        return Math.round(k - 1.5) * 100 + Math.round(k - 0.5f) * 10 + (long) Math.rint(k + 0.5);
    }

    static long longToFloat(int k) {
        return (long) (float) ((1L << 53) + (1L << 29) + k);
    }

    static long evaluationOrder(int k) {
        int[] a = {0, 0, 0, 0, 0};
        a[k++] = k++ + k;
        k += k = 2;
        return a[0] + 10 * a[1] + 100 * a[2] + 1000 * k;
    }

    static long storeChecksLast(int k) {
        int[] a = k == 0 ? null : new int[1];
        try {
            a[k] = 1 / (k - 1);
        } catch (NullPointerException e) {
            return 1;
        } catch (ArithmeticException e) {
            return 2;
        } catch (IndexOutOfBoundsException e) {
            return 3;
        }
        return 0;
    }

    @SuppressWarnings("finally")
    static long finallyOverrides(int k) {
        int r = 1;
        try {
            return r = 6 / k;
        } finally {
            r += 10;
            if (k < 2) {
                return r;
            }
        }
    }

    static long arrayStore(int k) {
        Object[] cells = k == 0 ? new Object[1] : k == 1 ? new String[1] : new Number[1];
        try {
            cells[0] = k;
            return 1;
        } catch (ArrayStoreException e) {
            return 2;
        }
    }

    static long negativeDimension(int k) {
        try {
            return new int[0][k - 1].length;
        } catch (NegativeArraySizeException e) {
            return -1;
        }
    }

    static long rowsAreDistinct(int k) {
        int[][] grid = new int[3][2];
        int[][] shallow = grid.clone();
        grid[k][0] = 5;
        return grid[0][0] + 10 * shallow[1][0];
    }

    static long copyOverlaps(int k) {
        int[] a = {1, 2, 3, 4};
        try {
            System.arraycopy(a, 0, a, k, 3);
        } catch (IndexOutOfBoundsException e) {
            a[0] = 9;
        }
        return a[0] * 1000 + a[1] * 100 + a[2] * 10 + a[3];
    }

    static long partialCopy(int k) {
        Object[] from = {"a", "b", "c"};
        from[k] = 1;
        String[] to = new String[3];
        try {
            System.arraycopy(from, 0, to, 0, 3);
        } catch (ArrayStoreException e) {
            return (to[0] == null ? 0 : 1) + (to[1] == null ? 0 : 2);
        }
        return -1;
    }

    static long boxCache(int k) {
        Integer a = 126 + k, b = 126 + k;
        Character c = (char) (126 + k), d = (char) (126 + k);
        return (a == b ? 1 : 0) + (c == d ? 2 : 0) + (a.equals(126L + k) ? 4 : 0);
    }

    static long ternaryUnboxes(int k) {
        Integer none = null;
        try {
            Object o = k == 0 ? none : k == 1 ? (Object) 1 : 2.0;
            Integer n = k == 0 ? none : 0;
            return o instanceof Integer ? 1 + n : 2;
        } catch (NullPointerException e) {
            return -1;
        }
    }

    static long stringIdentity(int k) {
        String s = k == 0 ? "ab" : k == 1 ? new String("ab") : "a" + (char) (96 + k);
        return (s == "ab" ? 1 : 0) + (s.equals("ab") ? 2 : 0);
    }

    static long concatenation(int k) {
        String none = null;
        return (k + 'a' + "" + (char) (k + 'a') + none + (k > 0) + (byte) (k * 100) + "\u0001\u0002").hashCode();
    }

    static long modifiedUtf8(int k) {
        return "\0\uD83D\uDE00".codePointAt(k);
    }

    static long hashCollisionSwitch(int k) {
        switch (k == 0 ? "Aa" : k == 1 ? "BB" : "C#") {
            case "Aa": return 1;
            case "BB": return 2;
            default: return 3;
        }
    }

    static long extremeSwitch(int k) {
        switch (Integer.MAX_VALUE - 1 + k) {
            case Integer.MAX_VALUE - 2: return 1;
            case Integer.MAX_VALUE - 1: return 2;
            case Integer.MAX_VALUE: return 3;
            default: return 4;
        }
    }

    static long casts(int k) {
        Object o = k == 0 ? null : k == 1 ? new int[0][] : new String[0];
        int r = (o instanceof Object[] ? 1 : 0) + (o instanceof Cloneable ? 2 : 0) + (o instanceof Comparable[] ? 4 : 0);
        try {
            return (CharSequence[]) o == null ? r + 10 : r + 20;
        } catch (ClassCastException e) {
            return r + 30;
        }
    }

    static class Base {
        int size = 1;
        int seen = describe();

        int describe() { return size; }

        private int secret() { return 1; }

        int reveal() { return secret(); }
    }

    static final class Derived extends Base {
        int size = 2;

        @Override
        int describe() { return size + 10 * super.describe(); }

        int secret() { return 2; }
    }

    static long hidingAndOverriding(int k) {
        Base b = k == 0 ? new Base() : new Derived();
        return b.size + 10 * b.seen + 1000 * b.describe() + 100000 * b.reveal();
    }

    interface Top { default int level() { return 1; } }

    interface Middle extends Top { default int level() { return 2; } }

    static class Plain implements Top {}

    static final class Both extends Plain implements Top, Middle {}

    static long mostSpecificDefault(int k) {
        Top t = k == 0 ? new Plain() : new Both();
        return t.level();
    }

    enum Op {
        KEEP, NEGATE { @Override int apply(int x) { return -x; } }, LAST;

        int apply(int x) { return x; }
    }

    static long enumBodies(int k) {
        Op.values()[k] = null;
        return Op.values()[k].apply(5) + 100 * Op.NEGATE.compareTo(Op.values()[k]);
    }

    record Point(double x, int[] tags) {}

    static long recordEquality(int k) {
        double x = k == 0 ? Double.NaN : k - 1;
        return (new Point(x, null).equals(new Point(-x, null)) ? 1 : 0) + (new Point(1, new int[0]).equals(new Point(1, new int[0])) ? 2 : 0);
    }

    static long boundReferenceChecksNull(int k) {
        String s = k == 0 ? null : "ab";
        try {
            IntSupplier length = s::length;
            return k == 1 ? length.getAsInt() : 7;
        } catch (NullPointerException e) {
            return -1;
        }
    }

    static long throwNull(int k) {
        RuntimeException e = k == 0 ? null : k == 1 ? new NumberFormatException() : new IllegalStateException();
        try {
            throw e;
        } catch (IllegalArgumentException | NullPointerException caught) {
            return caught == e ? 1 : 2;
        } catch (RuntimeException caught) {
            return 3;
        }
    }

    static long resourcesCloseInReverse(int k) {
        int[] log = {0};
        try (AutoCloseable a = () -> log[0] = log[0] * 10 + 1; AutoCloseable b = () -> log[0] = log[0] * 10 + 2 / k) {
            log[0] = 7;
        } catch (Exception e) {
            log[0] = -log[0];
        }
        return log[0];
    }

    static long exactArithmetic(int k) {
        try {
            return Math.multiplyExact(Long.MIN_VALUE, k - 1L) + Math.floorDiv(-7, 2) + Integer.divideUnsigned(-1, k + 1);
        } catch (ArithmeticException e) {
            return -1;
        }
    }
}
