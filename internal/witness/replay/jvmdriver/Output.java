package pequod;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** Captures what one call prints. */
final class Output {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    Output() {
        System.setOut(new PrintStream(out, true, StandardCharsets.UTF_8));
        System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
    }

    /** Forgets what static initialisers have printed. */
    void reset() {
        out.reset();
        err.reset();
    }

    /** Lists the text of standard output and that of standard error. */
    Node texts() {
        return Node.list().add(new Node(Node.TEXT, 0, out.toString(StandardCharsets.UTF_8))).add(new Node(Node.TEXT, 0, err.toString(StandardCharsets.UTF_8)));
    }
}
