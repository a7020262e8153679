package kstest;

import io.kaitai.struct.KaitaiStream;
import io.kaitai.struct.KaitaiStruct.ReadWrite;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Reads a file, writes its tree to a blank stream, reads that, and compares the two trees. */
public final class Roundtrip {
    /** Each value of one tree as text, by its path. A parent comes before its children. */
    private final Map<String, String> values = new LinkedHashMap<>();
    private final Map<Object, String> ancestors = new IdentityHashMap<>();

    private Roundtrip() {}

    public static void check(String dataPath, Function<KaitaiStream, ReadWrite> create) throws Exception {
        try (KaitaiStream input = Streams.open(dataPath); KaitaiStream output = Streams.blank(input.size())) {
            ReadWrite original = create.apply(input);
            // Writing may change the tree, so its values are recorded first.
            Map<String, String> before = read(original);
            original._write(output);
            output.seek(0);
            Map<String, String> after = read(create.apply(output));
            for (Map.Entry<String, String> entry : before.entrySet()) {
                String found = after.getOrDefault(entry.getKey(), "nothing");
                if (found.equals(entry.getValue())) continue;
                String label = entry.getKey() + " differs after writing and reading back";
                throw Assertions.failure(label, entry.getValue(), found, null);
            }
        }
    }

    private static Map<String, String> read(ReadWrite root) throws Exception {
        root._read();
        root._fetchInstances();
        Roundtrip tree = new Roundtrip();
        tree.visit("_root", root);
        return tree.values;
    }

    private void visit(String path, Object value) throws Exception {
        if (value instanceof ReadWrite) {
            visitStruct(path, (ReadWrite) value);
        } else if (value instanceof List) {
            List<?> items = (List<?>) value;
            values.put(path, items.size() + " items");
            for (int i = 0; i < items.size(); i++) visit(path + "[" + i + "]", items.get(i));
        } else if (value instanceof KaitaiStream) {
            // Bytes that no field covers are not in the tree, so they are not written.
            values.put(path, "a stream of " + ((KaitaiStream) value).size() + " bytes");
        } else {
            values.put(path, Assertions.show(value));
        }
    }

    private void visitStruct(String path, ReadWrite struct) throws Exception {
        String ancestor = ancestors.putIfAbsent(struct, path);
        values.put(path, ancestor == null ? Assertions.show(struct) : "the object at " + ancestor);
        if (ancestor != null) return;
        Method[] methods = struct.getClass().getDeclaredMethods();
        Arrays.sort(methods, Comparator.comparing(Method::getName));
        for (Method method : methods) {
            if (!isAttribute(method)) continue;
            String name = method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
            visit(path.equals("_root") ? name : path + "." + name, valueOf(struct, method));
        }
        // `_check` looks at one object alone, and each must have passed it before it is written.
        struct._check();
        ancestors.remove(struct);
    }

    private static boolean isAttribute(Method method) {
        String name = method.getName();
        return method.getModifiers() == Modifier.PUBLIC
                && method.getParameterCount() == 0
                && method.getReturnType() != void.class
                && !name.equals("toString")
                // Fields such as `body_OuterSize` are internal to the generated code, and change when data is compressed again.
                && !name.matches(".+_[A-Z].*")
                && (!name.startsWith("_") || name.startsWith("_unnamed"));
    }

    private static Object valueOf(ReadWrite struct, Method getter) throws Exception {
        try {
            return getter.invoke(struct);
        } catch (InvocationTargetException wrapper) {
            if (wrapper.getCause() instanceof Error) throw (Error) wrapper.getCause();
            throw (Exception) wrapper.getCause();
        }
    }
}
