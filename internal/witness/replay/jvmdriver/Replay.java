package pequod;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Arrays;

/**
 * Makes the calls that the file args[0] asks for, and answers in the file args[1].
 *
 * <p>The message holds the class path and then the requests, whose last three kids name the class, the method and
 * its descriptor. Each call has a class loader of its own, so that it starts from fresh static fields.
 * The driver avoids lambdas, whose first use would double its start-up time.
 */
public final class Replay implements Runnable {
    private static final long STACK_BYTES = 64L << 20;

    private final Node request;
    private final ClassLoader loader;
    private volatile boolean called;
    private volatile Node answer = new Node(Node.ENDLESS, 0, "");

    private Replay(Node request, URL[] classPath) {
        this.request = request;
        this.loader = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader());
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        exitWithParent();
        Node message;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(args[0])))) {
            message = Node.read(in);
        }
        URL[] classPath = new URL[message.kid(0).kids.size()];
        for (int i = 0; i < classPath.length; i++) {
            classPath[i] = new File(message.kid(0).kid(i).text).toURI().toURL();
        }
        Node answers = Node.list();
        for (Node request : message.kid(1).kids) {
            answers.add(new Replay(request, classPath).await());
        }
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(new FileOutputStream(args[1])))) {
            answers.write(out);
        }
        Runtime.getRuntime().halt(0);
    }

    /** Waits a second first, because the JVM lingers at exit for a thread that is blocked in a read. */
    private static void exitWithParent() {
        new Thread() {
            @Override
            public void run() {
                try {
                    Thread.sleep(1000);
                    System.in.read();
                } catch (IOException | InterruptedException e) {
                    // Either way nobody is listening.
                }
                Runtime.getRuntime().halt(1);
            }
        }.start();
    }

    /** The time limit runs from the call, so that it does not count the loading of classes. */
    private Node await() throws InterruptedException {
        Thread thread = new Thread(null, this, "replay", STACK_BYTES);
        thread.start();
        while (!called && thread.isAlive()) {
            thread.join(5);
        }
        thread.join(1 + request.kid(0).num / 1_000_000);
        return answer;
    }

    @Override
    public void run() {
        try {
            answer = call();
        } catch (Throwable e) {
            answer = new Node(Node.FAILED, 0, e.toString());
        }
    }

    private Node call() throws ReflectiveOperationException {
        Output output = new Output();
        World world = new World(request, loader);
        Executable method = find(Class.forName(request.kid(4).text, true, loader), request.kid(5).text, request.kid(6).text);
        world.setGlobals();
        int first = method instanceof Method && !Modifier.isStatic(method.getModifiers()) ? 1 : 0;
        Object receiver = first == 0 ? null : world.make(Object.class, request.kid(2).kid(0));
        Object[] args = new Object[method.getParameterCount()];
        for (int i = 0; i < args.length; i++) {
            args[i] = world.make(method.getParameterTypes()[i], request.kid(2).kid(first + i));
        }
        Camera camera = new Camera(world);
        output.reset();
        called = true;
        try {
            Object result = invoke(method, receiver, args);
            Class<?> type = method instanceof Method ? ((Method) method).getReturnType() : Object.class;
            if (type != void.class) {
                camera.addRoot(type, result);
            }
        } catch (InvocationTargetException e) {
            return thrown(e.getCause(), world, camera, output);
        }
        world.checkStubs();
        return new Node(Node.RETURNED, 0, "").add(camera.withAllInputs()).add(world.calls).add(output.texts());
    }

    private static Node thrown(Throwable e, World world, Camera camera, Output output) throws ReflectiveOperationException {
        if (e instanceof StackOverflowError || e instanceof OutOfMemoryError) {
            return new Node(Node.ENDLESS, 0, "");
        }
        if (e instanceof LinkageError) {
            throw new ReflectiveOperationException(e);
        }
        world.checkStubs();
        String name = e.getClass().getName();
        Object message = Fields.get(e, Throwable.class.getDeclaredField("detailMessage")); // getMessage may be the user's
        Node ending = new Node(Node.PANICKED, 0, message == null ? name : name + ": " + message);
        return ending.add(camera.withAllInputs()).add(world.calls).add(output.texts()).add(new Node(Node.TEXT, 0, name));
    }

    private static Executable find(Class<?> owner, String name, String descriptor) throws NoSuchMethodException {
        if (name.equals("<init>")) {
            return owner.getDeclaredConstructor(MethodType.fromMethodDescriptorString(descriptor, owner.getClassLoader()).parameterArray());
        }
        for (Class<?> c = owner; c != null; c = c.getSuperclass()) {
            for (Method m : c.getDeclaredMethods()) {
                if (m.getName().equals(name) && descriptor.equals(type(m).toMethodDescriptorString())) {
                    return m;
                }
            }
        }
        throw new NoSuchMethodException(owner.getName() + "." + name + descriptor);
    }

    private static MethodType type(Method m) {
        return MethodType.methodType(m.getReturnType(), m.getParameterTypes());
    }

    /** Runs this very method, even on a receiver that overrides it. */
    private static Object invoke(Executable code, Object receiver, Object[] args) throws ReflectiveOperationException {
        Fields.open(code);
        if (code instanceof Constructor) {
            return ((Constructor<?>) code).newInstance(args);
        }
        Method method = (Method) code;
        if (receiver == null || receiver.getClass() == method.getDeclaringClass() || Modifier.isAbstract(method.getModifiers())) {
            return method.invoke(receiver, args);
        }
        MethodHandle exact = Fields.trustedLookup().unreflectSpecial(method, method.getDeclaringClass()).asFixedArity();
        try {
            return exact.bindTo(receiver).invokeWithArguments(Arrays.asList(args));
        } catch (Throwable e) {
            throw new InvocationTargetException(e);
        }
    }
}
