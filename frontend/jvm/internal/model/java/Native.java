package pequod.model;

/**
 * The operations that the frontend provides itself. None checks its arguments.
 * A String that one returns is the interned one, so making it allocates nothing.
 */
final class Native {
    /** Null reads as the empty string. */
    static native String intern(String s);

    /** What String.intern gives: s itself, if it is the first with its text. */
    static native String canonical(String s);

    static native char at(String s, int index);

    static native boolean same(String a, String b);

    static native String join(String a, String b);

    static native String part(String s, int from, int length);

    static native String text(char c);

    static native String text(long n);

    static native String text(float x);

    static native String text(double x);

    static native String view(char[] chars, int from, int length);

    /** Copies all of s into chars. */
    static native void spill(String s, char[] chars, int at);

    /** The message of a JDK exception, whose wording differs between releases. */
    static native String message(String kind, long a, long b, long c);

    /** A new String object with the text of s, in a question that can tell. */
    static native String fresh(String s);

    /** The same in every question. */
    static native String copy(String s);

    /** Either s or the literal with its text: releases of the named method differ. */
    static native String orLiteral(String s, String method);

    /** The same, but only if s is empty. */
    static native String orEmptyLiteral(String s, String method);

    /** Runs the constructor that has no parameters. */
    static native void construct(java.util.ArrayList<?> list);

    /** Notes a string's hash code, so that equal strings are plainly seen to have the same one. */
    static native void hashed(String s, int hash);

    /** Notes the capacity that a builder is made with. */
    static native void reserve(StringBuilder b, int capacity);

    /** Copies between two arrays of one kind, which may overlap. */
    static native void move(Object from, int fromIndex, Object to, int toIndex, int length);

    static native Object[] newArray(Class<?> arrayType, int length);

    /** Stores into an array that has just been made. */
    static native void put(Object[] array, int index, Object x);

    // These read the content of an object that is known only by its contract. An entry takes up stride elements.

    static native int count(Object holder, int stride);

    static native Object element(Object holder, int index);

    /** The index of the element that starts the first entry for key, or -1. */
    static native int position(Object holder, Object key, int stride);

    static native boolean refusesNull(Object holder);

    /** Notes a use of a key, which reorders a map that is in access order. */
    static native void touch(Object map, Object key);

    static native String content(CharSequence s);

    static native boolean addOverflows(int x, int y);

    static native boolean addOverflows(long x, long y);

    static native boolean subtractOverflows(int x, int y);

    static native boolean subtractOverflows(long x, long y);

    static native boolean multiplyOverflows(int x, int y);

    static native boolean multiplyOverflows(long x, long y);

    // These look a code point up in the Unicode tables, whose version differs between releases.

    static native boolean isLetter(int codePoint);

    static native boolean isAlphabetic(int codePoint);

    static native boolean isUpperCase(int codePoint);

    static native boolean isLowerCase(int codePoint);

    static native boolean isDigit(int codePoint);

    static native int toUpperCase(int codePoint);

    static native int toLowerCase(int codePoint);

    static native boolean matchesIgnoringCase(String a, String b);

    static native int digitValue(int codePoint);
}
