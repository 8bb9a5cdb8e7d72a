package pequod.model;

/** The fields that models give to JDK classes. A call of one of these is read as getfield or putfield. */
final class Field {
    static native String text(StringBuilder b);

    static native void text(StringBuilder b, String text);

    static native Object[] elements(Object holder);

    static native void elements(Object holder, Object[] elements);

    static native String detailMessage(Throwable t);

    static native void detailMessage(Throwable t, String message);

    static native Throwable cause(Throwable t);

    static native void cause(Throwable t, Throwable cause);
}
