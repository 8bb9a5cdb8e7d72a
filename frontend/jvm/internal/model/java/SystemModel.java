package pequod.model;

final class SystemModel {
    /** Where the caller's types are known, all but one branch of this falls away. */
    public static void arraycopy(Object from, int fromIndex, Object to, int toIndex, int length) {
        if (from == null || to == null) {
            throw new NullPointerException();
        }
        if (from instanceof int[] && to instanceof int[]) {
            checkCopy(((int[]) from).length, fromIndex, ((int[]) to).length, toIndex, length);
            Native.move((int[]) from, fromIndex, (int[]) to, toIndex, length);
        } else if (from instanceof byte[] && to instanceof byte[]) {
            checkCopy(((byte[]) from).length, fromIndex, ((byte[]) to).length, toIndex, length);
            Native.move((byte[]) from, fromIndex, (byte[]) to, toIndex, length);
        } else if (from instanceof char[] && to instanceof char[]) {
            checkCopy(((char[]) from).length, fromIndex, ((char[]) to).length, toIndex, length);
            Native.move((char[]) from, fromIndex, (char[]) to, toIndex, length);
        } else if (from instanceof long[] && to instanceof long[]) {
            checkCopy(((long[]) from).length, fromIndex, ((long[]) to).length, toIndex, length);
            Native.move((long[]) from, fromIndex, (long[]) to, toIndex, length);
        } else if (from instanceof short[] && to instanceof short[]) {
            checkCopy(((short[]) from).length, fromIndex, ((short[]) to).length, toIndex, length);
            Native.move((short[]) from, fromIndex, (short[]) to, toIndex, length);
        } else if (from instanceof float[] && to instanceof float[]) {
            checkCopy(((float[]) from).length, fromIndex, ((float[]) to).length, toIndex, length);
            Native.move((float[]) from, fromIndex, (float[]) to, toIndex, length);
        } else if (from instanceof double[] && to instanceof double[]) {
            checkCopy(((double[]) from).length, fromIndex, ((double[]) to).length, toIndex, length);
            Native.move((double[]) from, fromIndex, (double[]) to, toIndex, length);
        } else if (from instanceof boolean[] && to instanceof boolean[]) {
            checkCopy(((boolean[]) from).length, fromIndex, ((boolean[]) to).length, toIndex, length);
            Native.move((boolean[]) from, fromIndex, (boolean[]) to, toIndex, length);
        } else if (from instanceof Object[] && to instanceof Object[]) {
            copyReferences((Object[]) from, fromIndex, (Object[]) to, toIndex, length);
        } else {
            throw new ArrayStoreException(Native.message("arraycopy", 0, 0, 0));
        }
    }

    private static void copyReferences(Object[] from, int fromIndex, Object[] to, int toIndex, int length) {
        checkCopy(from.length, fromIndex, to.length, toIndex, length);
        if (from.getClass() == to.getClass() || to.getClass() == Object[].class) {
            Native.move(from, fromIndex, to, toIndex, length);
            return;
        }
        for (int i = 0; i < length; i++) {
            to[toIndex + i] = from[fromIndex + i];
        }
    }

    private static void checkCopy(int fromLength, int fromIndex, int toLength, int toIndex, int length) {
        if (length < 0 || fromIndex < 0 || toIndex < 0 || length > fromLength - fromIndex || length > toLength - toIndex) {
            throw new ArrayIndexOutOfBoundsException(Native.message("arraycopy", fromIndex, toIndex, length));
        }
    }
}
