package pequod.model;

/** An exception has no stack trace. As in the JDK, one with no cause yet is its own cause. */
final class ThrowableModel {
    public static void init(Throwable t) {
        Field.cause(t, t);
    }

    public static void init(Throwable t, String message) {
        init(t, message, t);
    }

    public static void init(Throwable t, Throwable cause) {
        init(t, cause == null ? null : cause.toString(), cause);
    }

    public static void init(Throwable t, String message, Throwable cause) {
        Field.detailMessage(t, message);
        Field.cause(t, cause);
    }

    public static String getMessage(Throwable t) {
        return Field.detailMessage(t);
    }

    public static String getLocalizedMessage(Throwable t) {
        return t.getMessage();
    }

    public static Throwable getCause(Throwable t) {
        return Field.cause(t) == t ? null : Field.cause(t);
    }

    public static Throwable initCause(Throwable t, Throwable cause) {
        if (Field.cause(t) != t) {
            throw new IllegalStateException(Native.message(Text.of(cause), 0, 0, 0), t);
        }
        if (cause == t) {
            throw new IllegalArgumentException(Native.message("own cause", 0, 0, 0), t);
        }
        Field.cause(t, cause);
        return t;
    }

    public static String toString(Throwable t) {
        String name = t.getClass().getName();
        String message = t.getLocalizedMessage();
        return message == null ? name : Native.fresh(Native.join(Native.join(name, ": "), message));
    }
}
