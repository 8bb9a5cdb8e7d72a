package pequod;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The unit of the messages to and from package replay. The tags are explained in godriver/wire.go. */
final class Node {
    static final char LIST = 'l', NIL = 'n', BITS = 'i', TEXT = 's', REF = 'r', CONSTANT = 'c', CAPTURED = 'w';
    static final char GLOBAL = 'G', STUB = 'S', OPAQUE = 'O', INSTANCE = 'I', ARRAY = 'A', STRING = 'U', BOX = 'B', ENUM = 'E';
    static final char RETURNED = 'R', PANICKED = 'P', ENDLESS = 'L', FAILED = 'F';

    final char tag;
    final String text;
    final List<Node> kids = new ArrayList<>();
    long num;

    Node(char tag, long num, String text) {
        this.tag = tag;
        this.num = num;
        this.text = text;
    }

    static Node list() {
        return new Node(LIST, 0, "");
    }

    Node add(Node kid) {
        kids.add(kid);
        return this;
    }

    Node kid(int i) {
        return kids.get(i);
    }

    static Node read(DataInputStream in) throws IOException {
        Node n = new Node((char) in.readByte(), in.readLong(), new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8));
        for (int count = in.readInt(); count > 0; count--) {
            n.add(read(in));
        }
        return n;
    }

    void write(DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeByte(tag);
        out.writeLong(num);
        out.writeInt(bytes.length);
        out.write(bytes);
        out.writeInt(kids.size());
        for (Node kid : kids) {
            kid.write(out);
        }
    }
}
