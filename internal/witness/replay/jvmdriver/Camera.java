package pequod;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.IdentityHashMap;
import java.util.Map;

/** Takes one snapshot: a list of objects, and a list of roots. It calls no method of the user's. */
final class Camera {
    private static final int VALUE_LIMIT = 1 << 21;

    private final Node objects = Node.list();
    private final Node roots = Node.list();
    final Node snapshot = Node.list().add(objects).add(roots);

    private final World world;
    private final Map<Object, Integer> taken = new IdentityHashMap<>();
    private int values;

    Camera(World world) {
        this.world = world;
    }

    void addRoot(Class<?> type, Object value) throws IllegalAccessException {
        roots.add(take(type, value));
    }

    /** Adds the static fields, and the input objects that the roots do not reach. */
    Node withAllInputs() throws IllegalAccessException {
        for (int i = 0; i < world.built.length; i++) {
            if (world.objects.get(i).tag == Node.GLOBAL && world.built[i] != null) {
                Field f = (Field) world.built[i];
                Node value = take(f.getType(), Fields.get(null, f));
                objects.add(new Node(Node.GLOBAL, i + 1, f.getType().getName()).add(value));
            } else {
                take(Object.class, world.built[i]);
            }
        }
        return snapshot;
    }

    private Node take(Class<?> type, Object value) throws IllegalAccessException {
        if (++values > VALUE_LIMIT) {
            throw new IllegalStateException("the outcome is too large to compare");
        }
        if (type.isPrimitive()) {
            return bits(Scalars.bits(value));
        }
        if (value == null) {
            return new Node(Node.NIL, 0, "");
        }
        if (!taken.containsKey(value)) {
            Class<?> c = value instanceof Enum ? ((Enum<?>) value).getDeclaringClass() : value.getClass();
            int input = world.indices.getOrDefault(value, -1);
            boolean isSample = input >= 0 && Samples.isSample(world.objects.get(input));
            Node n = new Node(tag(value, c), input + 1, isSample ? world.objects.get(input).text : c.getName());
            taken.put(value, objects.kids.size());
            objects.add(n);
            if (isSample) {
                n.add(field(Object.class, "elements", Object[].class, Samples.elements(value)));
            } else {
                fill(n, value, c);
            }
        }
        return new Node(Node.REF, taken.get(value), "");
    }

    private char tag(Object value, Class<?> c) {
        Integer input = world.indices.get(value);
        if (input != null && world.objects.get(input).tag == Node.STUB) {
            return Node.OPAQUE;
        }
        if (c.isSynthetic() || value instanceof Class || value instanceof ClassLoader || value instanceof Thread) {
            return Node.OPAQUE;
        }
        if (c.isArray()) {
            return Node.ARRAY;
        }
        if (c.isEnum()) {
            return Node.ENUM;
        }
        if (c == String.class) {
            return Node.STRING;
        }
        return Scalars.unboxed(c).isPrimitive() ? Node.BOX : Node.INSTANCE;
    }

    private void fill(Node n, Object value, Class<?> c) throws IllegalAccessException {
        switch (n.tag) {
            case Node.ARRAY:
                for (int i = 0; i < Array.getLength(value); i++) {
                    n.add(take(c.getComponentType(), Array.get(value, i)));
                }
                break;
            case Node.STRING:
                for (char character : ((String) value).toCharArray()) {
                    n.add(bits(character));
                }
                break;
            case Node.BOX:
                n.add(new Node(Node.BITS, Scalars.bits(value), Scalars.unboxed(c).getName()));
                break;
            case Node.ENUM:
                n.add(bits(((Enum<?>) value).ordinal()));
                for (Object constant : c.getEnumConstants()) {
                    n.add(new Node(Node.TEXT, 0, ((Enum<?>) constant).name()));
                }
                break;
            case Node.INSTANCE:
                addFields(n, value, c);
                break;
            default:
        }
    }

    /** These classes of the JDK are immutable, and their text says all that they hold. Their fields include caches. */
    private static boolean isValue(Class<?> c) {
        String name = c.getName();
        return name.startsWith("java.math.") || name.startsWith("java.time.") || c == java.util.UUID.class || c == java.util.Locale.class
                || c == java.util.regex.Pattern.class;
    }

    /** As in the model, a StringBuilder has only its text, and an exception has no stack trace. */
    private void addFields(Node n, Object value, Class<?> c) throws IllegalAccessException {
        if (c == StringBuilder.class || isValue(c)) {
            n.add(field(c, "text", String.class, value.toString()));
            return;
        }
        for (Field f : Fields.of(c)) {
            if (f.getDeclaringClass() != Throwable.class || f.getName().equals("detailMessage") || f.getName().equals("cause")) {
                n.add(field(f.getDeclaringClass(), f.getName(), f.getType(), Fields.get(value, f)));
            }
        }
    }

    private Node field(Class<?> owner, String name, Class<?> type, Object value) throws IllegalAccessException {
        return new Node(Node.LIST, 0, owner.getName() + "." + name).add(take(type, value)).add(new Node(Node.TEXT, 0, type.getName()));
    }

    private static Node bits(long bits) {
        return new Node(Node.BITS, bits, "");
    }
}
