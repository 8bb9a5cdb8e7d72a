package pequod;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import jdk.internal.misc.Unsafe;

/** Reads and writes any field, final ones and those of records and of the JDK too. */
final class Fields {
    private static final Unsafe UNSAFE = Unsafe.getUnsafe();

    private Fields() {}

    static Object allocate(Class<?> c) throws InstantiationException {
        return UNSAFE.allocateInstance(c);
    }

    static void open(AccessibleObject member) {
        UNSAFE.putBoolean(member, UNSAFE.objectFieldOffset(AccessibleObject.class, "override"), true);
    }

    static MethodHandles.Lookup trustedLookup() throws ReflectiveOperationException {
        return (MethodHandles.Lookup) get(null, MethodHandles.Lookup.class.getDeclaredField("IMPL_LOOKUP"));
    }

    /** Finds a field by its name, Owner.name, and initialises its class. */
    static Field named(String name, ClassLoader loader) throws ReflectiveOperationException {
        int dot = name.lastIndexOf('.');
        return Class.forName(name.substring(0, dot), true, loader).getDeclaredField(name.substring(dot + 1));
    }

    /** Lists the instance fields of a class, inherited ones first. */
    static List<Field> of(Class<?> c) {
        List<Field> fields = c.getSuperclass() == null ? new ArrayList<>() : of(c.getSuperclass());
        for (Field f : c.getDeclaredFields()) {
            if (!Modifier.isStatic(f.getModifiers())) {
                fields.add(f);
            }
        }
        return fields;
    }

    static Object get(Object owner, Field f) throws IllegalAccessException {
        open(f);
        return f.get(owner);
    }

    /** The owner is null for a static field. */
    static void set(Object owner, Field f, Object value) {
        Object base = owner == null ? UNSAFE.staticFieldBase(f) : owner;
        long at = owner == null ? UNSAFE.staticFieldOffset(f) : UNSAFE.objectFieldOffset(f);
        Class<?> type = f.getType();
        if (!type.isPrimitive()) {
            UNSAFE.putReference(base, at, type.cast(value));
        } else if (type == double.class) {
            UNSAFE.putDouble(base, at, (Double) value);
        } else if (type == float.class) {
            UNSAFE.putFloat(base, at, (Float) value);
        } else if (type == long.class) {
            UNSAFE.putLong(base, at, (Long) value);
        } else if (type == int.class) {
            UNSAFE.putInt(base, at, (Integer) value);
        } else if (type == short.class || type == char.class) {
            UNSAFE.putShort(base, at, (short) Scalars.bits(value));
        } else {
            UNSAFE.putByte(base, at, (byte) Scalars.bits(value));
        }
    }
}
