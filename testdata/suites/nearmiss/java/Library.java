import java.util.*;
import java.util.function.*;

class Library {
    static int seen;

    static final class Lazy {
        static { seen = 7; }

        static int zero() { return 0; }
    }

    static final class Broken {
        static final int VALUE = Integer.parseInt("x");

        static int zero() { return 0; }
    }

    // the first use of Lazy sets seen: 7 against 1
    static int initialiserEffectA() { seen = 1; Lazy.zero(); return seen; }
    static int initialiserEffectB() { seen = 1; return seen; }

    // the initialiser throws
    static int initialiserThrowsA() { return Broken.zero(); }
    static int initialiserThrowsB() { return 0; }

    // the messages name two indices
    static String caughtMessageA() { try { return "" + (new int[0])[1]; } catch (RuntimeException e) { return e.getMessage(); } }
    static String caughtMessageB() { try { return "" + (new int[0])[2]; } catch (RuntimeException e) { return e.getMessage(); } }

    // "/ by zero" against null
    static String divisionMessageA(int n) { try { return "" + n / 0; } catch (RuntimeException e) { return e.getMessage(); } }
    static String divisionMessageB(int n) { return null; }

    // exceptions of two classes
    static int stringIndexA(String s) { return s.charAt(-1); }
    static int stringIndexB(String s) { return s.toCharArray()[-1]; }

    // o = null: an exception against none
    static void lockNullA(Object o) { synchronized (o) { } }
    static void lockNullB(Object o) { }

    // s = "a": a new string against the same
    static boolean concatIdentityA(String s) { return s != null && s + "" == s; }
    static boolean concatIdentityB(String s) { return s != null; }

    // s = "a": substring(0) is the string itself
    static boolean substringIdentityA(String s) { return s.substring(0) == s; }
    static boolean substringIdentityB(String s) { s.length(); return false; }

    // s = "a": concat("") is the string itself
    static boolean emptyConcatA(String s) { return s.concat("") == s; }
    static boolean emptyConcatB(String s) { s.length(); return false; }

    // s = "a": trim gives the string itself
    static boolean trimIdentityA(String s) { return s.trim() == s; }
    static boolean trimIdentityB(String s) { s.trim(); return false; }

    // b = true: valueOf gives the literal
    static boolean booleanTextA(boolean b) { return String.valueOf(b) == "true"; }
    static boolean booleanTextB(boolean b) { return false; }

    // s = new String("a"): interning gives the literal
    static boolean internA(String s) { return s.intern() == "a"; }
    static boolean internB(String s) { s.intern(); return s == "a"; }

    // a lambda that captures nothing is made once
    static boolean lambdaIdentityA() { return constant() == constant(); }
    static boolean lambdaIdentityB() { return false; }

    private static IntSupplier constant() { return () -> 1; }

    // a lambda that captures is made each time
    static boolean capturingIdentityA(int n) { return capturing(n) == capturing(n); }
    static boolean capturingIdentityB(int n) { return true; }

    private static IntSupplier capturing(int n) { return () -> n; }

    // x = 0.1f: two texts
    static String floatTextA(float x) { return "" + x; }
    static String floatTextB(float x) { return "" + (double) x; }

    // c = 'a': "a" against "97"
    static String charTextA(char c) { return "" + c; }
    static String charTextB(char c) { return "" + (int) c; }

    // the list is printed before against after it grows
    static String printedListA() { List<Integer> l = new ArrayList<>(); String s = "" + l; l.add(1); return s; }
    static String printedListB() { List<Integer> l = new ArrayList<>(); l.add(1); return "" + l; }

    // a = {1, 0}: the sort changes the array
    static int sortedA(int[] a) { int first = a[0]; Arrays.sort(a); return first; }
    static int sortedB(int[] a) { int first = a[0]; Arrays.sort(a); return a[0]; }

    // a = {0}: the buffer writes through to the array
    static int wrappedA(byte[] a) { a[0] = 1; java.nio.ByteBuffer.wrap(a).put((byte) 2); return a[0]; }
    static int wrappedB(byte[] a) { a[0] = 1; java.nio.ByteBuffer.wrap(a).put((byte) 2); return 1; }

    // two numbers
    static Object bigIntegerA() { return java.math.BigInteger.valueOf(100); }
    static Object bigIntegerB() { return java.math.BigInteger.valueOf(200); }

    // two classes
    static Object classLiteralA() { return String.class; }
    static Object classLiteralB() { return Integer.class; }

    // a = {null}: the new row holds 1 against 2
    static void storedRowA(int[][] a) { a[0] = new int[] {1}; }
    static void storedRowB(int[][] a) { a[0] = new int[] {2}; }

    // the returned exceptions have two messages
    static Object returnedExceptionA() { return new IllegalStateException("a"); }
    static Object returnedExceptionB() { return new IllegalStateException("b"); }

    // a and b are of two classes
    static void rethrownA(RuntimeException a, RuntimeException b) { throw a; }
    static void rethrownB(RuntimeException a, RuntimeException b) { throw b; }

    // one exception is suppressed against none
    static int suppressedA() { Exception e = new Exception(); e.addSuppressed(new Error()); return e.getSuppressed().length; }
    static int suppressedB() { return 0; }

    // a = new byte[1 << 30]: the sum overflows
    static boolean longArrayA(byte[] a) { return a.length + a.length >= 0; }
    static boolean longArrayB(byte[] a) { return a.length >= 0; }

    // x = -1: NaN against -1
    static double mathIdentityA(double x) { return Math.exp(Math.log(x)); }
    static double mathIdentityB(double x) { return x; }

    // two draws differ
    static boolean randomA() { return Math.random() == Math.random(); }
    static boolean randomB() { Math.random(); Math.random(); return true; }
}
