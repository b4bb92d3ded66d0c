package dev.rowloom.internal.reflect;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The little that Rowloom needs from a class file, where reflection cannot tell: a method's code and local names. */
final class ClassFile {

    /** @param locals the names of the variables that exist from the start, by slot */
    record Code(ByteBuffer bytes, Map<Integer, String> locals, List<Handler> handlers) {
        /** Returns where an exception at an instruction can lead. */
        List<Integer> handlersAt(int at) {
            return handlers.stream()
                    .filter(each -> each.start <= at && at < each.end)
                    .map(Handler::target)
                    .toList();
        }
    }

    record Handler(int start, int end, int target) {}

    /** A field or a method that code uses. Its sizes are places on the stack. */
    record Reference(String owner, String name, String descriptor) {
        int argumentSize() {
            return sizeOf(descriptor.substring(1, descriptor.indexOf(')')));
        }

        int resultSize() {
            return sizeOf(descriptor.substring(descriptor.indexOf(')') + 1));
        }

        private static int sizeOf(String types) {
            return types.replaceAll("\\[*L[^;]*;|\\[+.", "I")
                    .replaceAll("[JD]", "II")
                    .replace("V", "")
                    .length();
        }
    }

    private final Map<Integer, String> texts = new HashMap<>();
    private final Map<Integer, int[]> references = new HashMap<>();
    private final Map<String, Code> methods = new HashMap<>();

    private ClassFile() {}

    /** Returns the file of a class, or null if its loader does not show it or its format is unknown. */
    static @Nullable ClassFile of(Class<?> type) {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            if (in == null) {
                return null;
            }
            ClassFile file = new ClassFile();
            file.read(new DataInputStream(new ByteArrayInputStream(in.readAllBytes())));
            return file;
        } catch (IOException unreadable) {
            return null;
        }
    }

    @Nullable
    Code code(String method, String descriptor) {
        return methods.get(method + descriptor);
    }

    /** Returns a constant as text: a class by its name, and a method by its class, name and descriptor in a row. */
    String constant(int index) {
        int[] parts = references.get(index);
        return parts == null
                ? texts.getOrDefault(index, "")
                : Arrays.stream(parts).mapToObj(this::constant).collect(Collectors.joining());
    }

    Reference member(int index) {
        int[] parts = Objects.requireNonNull(references.get(index));
        int[] nameAndType = Objects.requireNonNull(references.get(parts[1]));
        return new Reference(constant(parts[0]), constant(nameAndType[0]), constant(nameAndType[1]));
    }

    private void read(DataInputStream in) throws IOException {
        in.skipNBytes(8); // magic and version
        readConstants(in);
        in.skipNBytes(6); // flags, this class and superclass
        in.skipNBytes(2L * in.readUnsignedShort()); // interfaces
        readMembers(in); // fields
        readMembers(in);
    }

    private void readConstants(DataInputStream in) throws IOException {
        int count = in.readUnsignedShort();
        int index = 1;
        while (index < count) {
            int tag = in.readUnsignedByte();
            switch (tag) {
                case 1 -> texts.put(index, in.readUTF());
                case 7 -> references.put(index, new int[] {in.readUnsignedShort()});
                case 9, 10, 11, 12 -> references.put(index, new int[] {in.readUnsignedShort(), in.readUnsignedShort()});
                case 8, 16, 19, 20 -> in.skipNBytes(2);
                case 15 -> in.skipNBytes(3);
                case 18 -> references.put(index, new int[] {0, in.readInt() & 0xffff}); // a dynamic call has no owner
                case 3, 4, 17 -> in.skipNBytes(4);
                case 5, 6 -> in.skipNBytes(8);
                default -> throw new IOException("Unknown constant tag " + tag);
            }
            index += tag == 5 || tag == 6 ? 2 : 1; // a long or a double takes two places
        }
    }

    private void readMembers(DataInputStream in) throws IOException {
        for (int members = in.readUnsignedShort(); members > 0; members--) {
            in.skipNBytes(2); // flags
            String signature = constant(in.readUnsignedShort()) + constant(in.readUnsignedShort());
            DataInputStream code = attribute(in, "Code");
            if (code != null) {
                methods.put(signature, readCode(code));
            }
        }
    }

    private Code readCode(DataInputStream in) throws IOException {
        in.skipNBytes(4); // stack and locals
        ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(in.readInt()));
        List<Handler> handlers = new ArrayList<>();
        for (int entries = in.readUnsignedShort(); entries > 0; entries--) {
            handlers.add(new Handler(in.readUnsignedShort(), in.readUnsignedShort(), in.readUnsignedShort()));
            in.skipNBytes(2); // the exception's class
        }
        Map<Integer, String> locals = new HashMap<>();
        DataInputStream table = attribute(in, "LocalVariableTable");
        for (int entries = table == null ? 0 : table.readUnsignedShort(); table != null && entries > 0; entries--) {
            int start = table.readUnsignedShort();
            table.skipNBytes(2); // length
            String name = constant(table.readUnsignedShort());
            table.skipNBytes(2); // type
            int slot = table.readUnsignedShort();
            if (start == 0) {
                locals.put(slot, name);
            }
        }
        return new Code(bytes, locals, handlers);
    }

    /** Reads a list of attributes, and returns the content of the one wanted. */
    private @Nullable DataInputStream attribute(DataInputStream in, String wanted) throws IOException {
        DataInputStream found = null;
        for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
            String name = constant(in.readUnsignedShort());
            byte[] content = in.readNBytes(in.readInt());
            if (name.equals(wanted)) {
                found = new DataInputStream(new ByteArrayInputStream(content));
            }
        }
        return found;
    }
}
