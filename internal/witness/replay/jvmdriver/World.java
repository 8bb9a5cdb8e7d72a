package pequod;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Builds the objects of one request, each when it is first referred to, and answers the calls made on its stubs. */
final class World implements InvocationHandler {
    private static final int CALL_LIMIT = 100_000;
    private static final Object THROWS = new Object();

    final ClassLoader loader;
    final List<Node> objects;
    final Object[] built;
    final Map<Object, Integer> indices = new IdentityHashMap<>();
    final Node calls = Node.list();

    private final List<Node> arguments;
    private final List<Node> scripts;
    private final int[] repliesGiven;
    private ReflectiveOperationException stubFailure;

    World(Node request, ClassLoader loader) {
        this.loader = loader;
        objects = request.kid(1).kids;
        built = new Object[objects.size()];
        arguments = request.kid(2).kids;
        scripts = request.kid(3).kids;
        repliesGiven = new int[scripts.size()];
    }

    /** Initialises every class first, so that no initialiser undoes the setting of another's field. */
    void setGlobals() throws ReflectiveOperationException {
        for (int i = 0; i < built.length; i++) {
            try {
                if (objects.get(i).tag == Node.GLOBAL) {
                    built[i] = Fields.named(objects.get(i).text, loader);
                }
            } catch (ClassNotFoundException | NoSuchFieldException e) {
                // It belongs to the other side of the question.
            }
        }
        for (int i = 0; i < built.length; i++) {
            if (objects.get(i).tag == Node.GLOBAL && built[i] != null) {
                Field f = (Field) built[i];
                Fields.set(null, f, make(f.getType(), objects.get(i).kid(0)));
            }
        }
    }

    Object make(Class<?> type, Node n) throws ReflectiveOperationException {
        switch (n.tag) {
            case Node.NIL: return null;
            case Node.BITS: return Scalars.of(type, n.num);
            case Node.CONSTANT: return Fields.get(null, Fields.named(n.text, loader));
            default: return built[(int) n.num] != null ? built[(int) n.num] : build((int) n.num, type);
        }
    }

    private Object build(int index, Class<?> type) throws ReflectiveOperationException {
        Node n = objects.get(index);
        if (Samples.isSample(n)) {
            built[index] = Samples.allocate(n);
            indices.put(built[index], index);
            Samples.fill(built[index], (Object[]) make(Object[].class, n.kid(0).kid(0)));
            return built[index];
        }
        Class<?> c = n.tag == Node.STRING || n.text.isEmpty() ? type : Class.forName(n.text, true, loader);
        Object object = allocate(n, c);
        built[index] = object;
        indices.put(object, index);
        for (int i = 0; i < n.kids.size(); i++) {
            if (n.tag == Node.ARRAY) {
                Array.set(object, i, make(c.getComponentType(), n.kid(i)));
            } else if (object instanceof StringBuilder) {
                Object text = make(String.class, n.kid(i).kid(0));
                ((StringBuilder) object).append(text == null ? "" : text);
            } else if (n.tag == Node.INSTANCE) {
                Field f = Fields.named(n.kid(i).text, loader);
                Fields.set(f.getDeclaringClass().cast(object), f, make(f.getType(), n.kid(i).kid(0)));
            }
        }
        return object;
    }

    private Object allocate(Node n, Class<?> c) throws ReflectiveOperationException {
        switch (n.tag) {
            case Node.INSTANCE: return c == StringBuilder.class ? new StringBuilder() : Fields.allocate(c);
            case Node.ARRAY: return Array.newInstance(c.getComponentType(), n.kids.size());
            case Node.ENUM: return c.getEnumConstants()[(int) n.kid(0).num];
            case Node.STUB: return c == Object.class ? new Object() : Proxy.newProxyInstance(loader, new Class<?>[] {c}, this);
            case Node.BOX:
                Object cached = Scalars.of(Scalars.unboxed(c), n.kid(0).num);
                return n.kid(1).num != 0 ? cached : c.getConstructor(Scalars.unboxed(c)).newInstance(cached);
            default:
                char[] chars = new char[n.kids.size()];
                for (int i = 0; i < chars.length; i++) {
                    chars[i] = (char) n.kid(i).num;
                }
                return n.text.isEmpty() ? new String(chars) : new String(chars).intern();
        }
    }

    /** Throws what went wrong in a stub, even if the code under test caught it. */
    void checkStubs() throws ReflectiveOperationException {
        if (stubFailure != null) {
            throw stubFailure;
        }
    }

    @Override
    public Object invoke(Object stub, Method method, Object[] args) {
        if (calls.kids.size() == CALL_LIMIT) {
            throw new OutOfMemoryError();
        }
        Object result;
        try {
            result = serve(stub, method, args == null ? new Object[0] : args);
        } catch (ReflectiveOperationException | RuntimeException e) {
            stubFailure = new ReflectiveOperationException(e);
            throw new IllegalStateException(e);
        }
        if (result == THROWS) {
            throw new RuntimeException();
        }
        return result;
    }

    private Object serve(Object stub, Method method, Object[] args) throws ReflectiveOperationException {
        int script = scriptOf(stub, method);
        Camera camera = new Camera(this);
        camera.addRoot(Object.class, stub);
        for (int i = 0; i < args.length; i++) {
            camera.addRoot(method.getParameterTypes()[i], args[i]);
        }
        calls.add(new Node(Node.LIST, script, "").add(camera.snapshot));

        Class<?> type = method.getReturnType();
        List<Node> replies = scripts.get(script).kids;
        if (replies.isEmpty()) {
            return type.isPrimitive() && type != void.class ? Scalars.of(type, 0) : null;
        }
        Node reply = replies.get(Math.min(repliesGiven[script]++, replies.size() - 1));
        for (Node write : reply.kid(1).kids) {
            int arg = (int) write.num;
            Object through = write.tag == Node.CAPTURED ? make(Object.class, arguments.get(arg)) : arg == 0 ? null : args[arg - 1];
            write(through, (int) write.kid(1).num, write.kid(0));
        }
        if (!reply.text.isEmpty()) {
            return THROWS;
        }
        return type == void.class ? null : make(type, reply.kid(0).kid(0));
    }

    private int scriptOf(Object stub, Method method) throws NoSuchMethodException {
        StringBuilder key = new StringBuilder(method.getName());
        for (Class<?> parameter : method.getParameterTypes()) {
            key.append(' ').append(parameter.getName());
        }
        for (Node m : objects.get(indices.get(stub)).kids) {
            if (m.text.contentEquals(key)) {
                return (int) m.num;
            }
        }
        throw new NoSuchMethodException("the compiled code makes a call on a stub that the model does not have: " + method);
    }

    private void write(Object through, int index, Node value) throws ReflectiveOperationException {
        if (through == null) {
            return;
        }
        Class<?> c = through.getClass();
        if (c.isArray() && index < Array.getLength(through)) {
            Array.set(through, index, make(c.getComponentType(), value));
        } else if (!c.isArray() && index < Fields.of(c).size()) {
            Field f = Fields.of(c).get(index);
            Fields.set(through, f, make(f.getType(), value));
        }
    }
}
