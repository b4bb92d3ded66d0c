package dev.rowloom.internal.reflect;

import dev.rowloom.internal.list.Lists;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Follows values through the code of one object's methods, along every branch, without running it. Only the code tells a
 * constructor that checks a value from one that masks it, since a mask can depend on the value or on the viewer.
 */
final class ValueFlow {
    /** One of the values that the object is made from. A list is never null. */
    record Given(int index, boolean isList, boolean rearranged) {}

    /** What a field held before any of the code ran. */
    record Stored(String field) {}

    /** An object that an instruction makes. */
    private record Made(int at) {}

    private enum Symbol {
        THIS,
        UNKNOWN
    }

    private static final int DEEPEST_CALL = 6;

    /** Methods that give their first operand, or a copy or a box of it. */
    private static final Pattern COPIES = Pattern.compile("java/util/Objects\\.requireNonNull\\(.*"
            + "|java/util/(List|Map)\\.copyOf.*|java/util/Collections\\.unmodifiable.*|java/util/Optional\\.of(Nullable)?\\(.*"
            + "|java/util/(List|Collection)\\.stream\\(\\).*|java/util/stream/Stream\\.toList.*|\\[.*\\.clone\\(\\).*"
            + "|java/util/(Array|Linked)List\\.<init>\\(Ljava/util/Collection;.*|com/google/common/collect/ImmutableList\\.copyOf.*"
            + "|java/lang/Integer\\.(intValue|valueOf\\(I).*|java/lang/Long\\.(longValue|valueOf\\(J).*"
            + "|java/lang/Double\\.(doubleValue|valueOf\\(D).*|java/lang/Boolean\\.(booleanValue|valueOf\\(Z).*");

    private static final Pattern REARRANGES = Pattern.compile("java/util/stream/Stream\\.(sorted|distinct)\\(.*");
    private static final Pattern MUTATES = Pattern.compile("(set|add|put|remove|retain|replaceAll|clear|fill|sort).*");

    /** The local variables, the operand stack and the object's fields. A long or a double takes two places. */
    private record Frame(Map<Integer, Object> locals, List<Object> stack, Map<String, Object> fields) {
        Frame copy() {
            return new Frame(new HashMap<>(locals), new ArrayList<>(stack), new HashMap<>(fields));
        }

        List<Object> pop(int places) {
            List<Object> top = stack.subList(stack.size() - places, stack.size());
            List<Object> taken = List.copyOf(top);
            top.clear();
            return taken;
        }

        void push(Object value, int places) {
            stack.addAll(Collections.nCopies(places, value));
        }

        /** Returns what holds on both of two ways to an instruction. */
        Frame merge(Frame other) {
            Frame both = copy();
            both.locals.replaceAll((slot, value) -> either(value, other.locals.get(slot)));
            for (int i = 0; i < stack.size(); i++) {
                both.stack.set(i, either(stack.get(i), other.stack.get(i)));
            }
            other.fields.keySet().forEach(name -> both.fields.putIfAbsent(name, Symbol.UNKNOWN));
            both.fields.replaceAll((name, value) -> either(value, other.fields.get(name)));
            return both;
        }

        private static Object either(Object one, @Nullable Object other) {
            return one.equals(other) ? one : Symbol.UNKNOWN;
        }
    }

    private final Class<?> type;
    private final Map<Class<?>, Optional<ClassFile>> files = new HashMap<>();
    private final Set<Integer> mutated = new HashSet<>();
    private Map<String, Object> fields = new HashMap<>();
    private boolean lostTrack;

    ValueFlow(Class<?> type) {
        this.type = type;
    }

    void set(String field, Object value) {
        fields.put(field, value);
    }

    Object get(String field) {
        return fields.getOrDefault(field, new Stored(field));
    }

    /** Tells whether all the code so far could be followed, and has left a value's contents alone. */
    boolean isIntact(Given value) {
        return !lostTrack && !mutated.contains(value.index);
    }

    /** Calls a constructor or a method of the object, and returns what that gives. */
    Object call(Executable member, List<Object> arguments) {
        Frame frame = new Frame(Map.of(), new ArrayList<>(List.of(Symbol.THIS)), fields);
        Class<?>[] parameters = member.getParameterTypes();
        for (int i = 0; i < parameters.length; i++) {
            frame.push(arguments.get(i), parameters[i] == long.class || parameters[i] == double.class ? 2 : 1);
        }
        Class<?> result = member instanceof Method method ? method.getReturnType() : void.class;
        Object value = follow(
                member instanceof Method ? type : member.getDeclaringClass(),
                member instanceof Method ? member.getName() : "<init>",
                MethodType.methodType(result, parameters).toMethodDescriptorString(),
                frame.stack,
                frame,
                0);
        lostTrack |= value == null && !(member instanceof Method && parameters.length == 0);
        fields = frame.fields;
        return value == null ? Symbol.UNKNOWN : value;
    }

    /** Returns what a method gives, and leaves the fields in the caller's frame. It is null if there is no code to read. */
    private @Nullable Object follow(
            Class<?> from, String name, String descriptor, List<Object> operands, Frame caller, int depth) {
        for (Class<?> owner : depth > DEEPEST_CALL ? List.<Class<?>>of() : Accessors.hierarchy(from)) {
            if (owner.getClassLoader() == null) {
                continue;
            }
            ClassFile file = files.computeIfAbsent(owner, key -> Optional.ofNullable(ClassFile.of(key)))
                    .orElse(null);
            ClassFile.Code code = file == null ? null : file.code(name, descriptor);
            if (file == null) {
                return null;
            }
            if (code != null) {
                return new Run(file, code, depth).from(operands, caller);
            }
        }
        return null;
    }

    /** One call of one method. */
    private final class Run {
        private final ClassFile file;
        private final ClassFile.Code code;
        private final int depth;
        private final Map<Integer, Frame> frames = new HashMap<>();
        private final Deque<Integer> pending = new ArrayDeque<>();
        private @Nullable Frame returned;

        Run(ClassFile file, ClassFile.Code code, int depth) {
            this.file = file;
            this.code = code;
            this.depth = depth;
        }

        @Nullable
        Object from(List<Object> operands, Frame caller) {
            Frame start = new Frame(new HashMap<>(), new ArrayList<>(), caller.fields);
            operands.forEach(operand -> start.locals.put(start.locals.size(), operand));
            reach(0, start);
            while (!pending.isEmpty()) {
                int at = pending.pop();
                Frame frame = Objects.requireNonNull(frames.get(at)).copy();
                for (int handler : code.handlersAt(at)) {
                    reach(handler, new Frame(frame.locals, List.of(Symbol.UNKNOWN), frame.fields));
                }
                Instruction instruction = Instruction.at(code.bytes(), at);
                if (instruction == null) {
                    return null;
                }
                step(instruction, at, frame).forEach(next -> reach(next, frame));
            }
            if (returned == null) {
                return Symbol.UNKNOWN; // it always throws
            }
            caller.fields.putAll(returned.fields);
            return returned.stack.isEmpty() ? Symbol.UNKNOWN : returned.stack.get(0);
        }

        private void reach(int at, Frame frame) {
            Frame known = frames.get(at);
            Frame merged = known == null ? frame.copy() : known.merge(frame);
            if (!merged.equals(known)) {
                frames.put(at, merged);
                pending.push(at);
            }
        }

        /** Applies an instruction to a frame, and returns those that can come next. */
        private List<Integer> step(Instruction instruction, int at, Frame frame) {
            int operand = instruction.operand();
            List<Object> taken = frame.pop(instruction.pops());
            switch (instruction.kind()) {
                case LOAD -> frame.push(frame.locals.getOrDefault(operand, Symbol.UNKNOWN), instruction.pushes());
                case STORE -> frame.locals.put(operand, taken.isEmpty() ? Symbol.UNKNOWN : taken.get(0));
                case STORE_ELEMENT -> mutate(taken.get(0));
                case COPY ->
                    frame.stack.addAll(Lists.concat(taken.subList(taken.size() - operand, taken.size()), taken));
                case SWAP -> frame.stack.addAll(List.of(taken.get(1), taken.get(0)));
                case NEW -> frame.push(new Made(at), 1);
                case GET_FIELD, PUT_FIELD, GET_STATIC, PUT_STATIC ->
                    access(instruction.kind(), file.member(operand), frame);
                case CALL_STATIC, CALL_SPECIAL, CALL_VIRTUAL -> invoke(instruction.kind(), file.member(operand), frame);
                case IF_NULL, IF_NOT_NULL -> {
                    if (taken.get(0) instanceof Given value && value.isList) {
                        return List.of(instruction.next().get(instruction.kind() == Instruction.Kind.IF_NULL ? 0 : 1));
                    }
                }
                case RETURN -> {
                    Frame end = new Frame(Map.of(), taken, frame.fields).copy();
                    returned = returned == null ? end : returned.merge(end);
                }
                case OTHER -> frame.push(Symbol.UNKNOWN, instruction.pushes());
            }
            return instruction.next();
        }

        private void access(Instruction.Kind kind, ClassFile.Reference field, Frame frame) {
            int size = field.resultSize();
            if (kind == Instruction.Kind.GET_STATIC) {
                frame.push(Symbol.UNKNOWN, size);
            } else if (kind == Instruction.Kind.PUT_STATIC) {
                frame.pop(size);
            } else if (kind == Instruction.Kind.GET_FIELD) {
                boolean own = frame.pop(1).get(0) == Symbol.THIS;
                frame.push(
                        own ? frame.fields.getOrDefault(field.name(), new Stored(field.name())) : Symbol.UNKNOWN, size);
            } else {
                List<Object> taken = frame.pop(1 + size);
                if (taken.get(0) == Symbol.THIS) {
                    frame.fields.put(field.name(), taken.get(1));
                }
                mutate(taken.get(0));
            }
        }

        private void invoke(Instruction.Kind kind, ClassFile.Reference method, Frame frame) {
            List<Object> operands = frame.pop(method.argumentSize() + (kind == Instruction.Kind.CALL_STATIC ? 0 : 1));
            Object first = operands.isEmpty() ? Symbol.UNKNOWN : operands.get(0);
            String signature = method.owner() + "." + method.name() + method.descriptor();
            Class<?> own = Accessors.hierarchy(type).stream()
                    .filter(owner -> owner.getClassLoader() != null
                            && owner.getName().replace('.', '/').equals(method.owner()))
                    .findFirst()
                    .orElse(null);
            Object result = Symbol.UNKNOWN;
            if (own != null && (first == Symbol.THIS || kind == Instruction.Kind.CALL_STATIC)) {
                Class<?> from = kind == Instruction.Kind.CALL_VIRTUAL ? type : own;
                Object followed = follow(from, method.name(), method.descriptor(), operands, frame, depth + 1);
                lostTrack |= followed == null && operands.contains(Symbol.THIS);
                result = followed == null ? Symbol.UNKNOWN : followed;
            } else if (COPIES.matcher(signature).matches() && first instanceof Made) {
                frame.stack.replaceAll(value -> value.equals(first) ? operands.get(1) : value);
            } else if (COPIES.matcher(signature).matches()
                    || (first instanceof Given value
                            && value.isList
                            && method.name().startsWith("requireNonNull"))) {
                result = first;
            } else if (first instanceof Given value
                    && REARRANGES.matcher(signature).matches()) {
                result = new Given(value.index, value.isList, true);
            } else if (MUTATES.matcher(method.name()).matches()
                    && !method.owner().matches("java/(lang|math|time)/.*")) {
                mutate(first);
            }
            frame.push(result, method.resultSize());
        }

        private void mutate(Object target) {
            if (target instanceof Given value) {
                mutated.add(value.index);
            }
        }
    }
}
