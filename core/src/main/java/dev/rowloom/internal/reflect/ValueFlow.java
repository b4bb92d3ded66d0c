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
    /**
     * One of the values that the object is made from. A list is never null.
     *
     * @param hasState whether it is or holds an object that can be changed, apart from the list itself
     */
    record Given(int index, boolean isList, boolean hasState) {}

    /** What is reached through a given value, such as its iterator, an element or a field. A change to it changes that. */
    private record Inside(Given whole) {}

    /** A list with no elements, which is known by the code that left it so, and by its instruction or field. */
    private record EmptyList(ClassFile.Code code, Object place) {}

    /** What a field held before any of the code ran. */
    record Stored(String field) {}

    /** An object that an instruction makes. */
    private record Made(int at) {}

    private enum Symbol {
        THIS,
        /** The collector that makes a list. */
        TO_LIST,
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

    private static final Pattern NEW_LIST = Pattern.compile("java/util/(Array|Linked)List\\.<init>\\(I?\\)V");
    private static final Pattern TO_LIST = Pattern.compile("java/util/stream/Collectors\\.to(Unmodifiable)?List\\(.*");

    private static final Pattern REARRANGES = Pattern.compile("java/util/stream/Stream\\.(sorted|distinct)\\(.*"
            + "|java/util/(Collections|\\w*List)\\.(sort|reverse|shuffle)\\(.*");

    // The next three match names of the JDK's methods.
    private static final Pattern LEADS_INSIDE = Pattern.compile(
            "(list)?[iI]terator|subList|next|previous|get(First|Last|Value)?|values|entrySet|keySet|orElse.*|filter|skip|limit|findFirst");

    /** The code of a lambda is not followed. */
    private static final Pattern RUNS_LAMBDA = Pattern.compile("forEach.*|peek|ifPresent.*");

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

        void replace(Object value, Object by) {
            stack.replaceAll(each -> each.equals(value) ? by : each);
            locals.replaceAll((slot, each) -> each.equals(value) ? by : each);
            fields.replaceAll((name, each) -> each.equals(value) ? by : each);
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
    private final Set<Integer> rearranged = new HashSet<>();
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

    boolean isRearranged(Given value) {
        return rearranged.contains(value.index);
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
                Object holder = frame.pop(1).get(0);
                frame.push(
                        holder == Symbol.THIS
                                ? frame.fields.getOrDefault(field.name(), new Stored(field.name()))
                                : inside(holder),
                        size);
            } else {
                List<Object> taken = frame.pop(1 + size);
                if (taken.get(0) == Symbol.THIS) {
                    frame.fields.put(field.name(), taken.get(1));
                }
                mutate(taken.get(0));
            }
        }

        private void invoke(Instruction.Kind kind, ClassFile.Reference method, Frame frame) {
            boolean isStatic = kind == Instruction.Kind.CALL_STATIC;
            List<Object> operands = frame.pop(method.argumentSize() + (isStatic ? 0 : 1));
            Object first = operands.isEmpty() ? Symbol.UNKNOWN : operands.get(0);
            Class<?> own = Accessors.hierarchy(type).stream()
                    .filter(owner -> owner.getClassLoader() != null
                            && owner.getName().replace('.', '/').equals(method.owner()))
                    .findFirst()
                    .orElse(null);
            Object result;
            if (own != null && (first == Symbol.THIS || isStatic)) {
                Class<?> from = kind == Instruction.Kind.CALL_VIRTUAL ? type : own;
                Object followed = follow(from, method.name(), method.descriptor(), operands, frame, depth + 1);
                lostTrack |= followed == null && operands.contains(Symbol.THIS);
                result = followed == null ? Symbol.UNKNOWN : followed;
            } else {
                result = ofKnownMethod(method, operands, frame);
            }
            frame.push(result == null ? ofOtherMethod(isStatic, method, operands, frame) : result, method.resultSize());
        }

        /** Returns null unless the method is one of those that make, copy or sort a value. */
        private @Nullable Object ofKnownMethod(ClassFile.Reference method, List<Object> operands, Frame frame) {
            Object first = operands.isEmpty() ? Symbol.UNKNOWN : operands.get(0);
            String signature = method.owner() + "." + method.name() + method.descriptor();
            if (first instanceof Made made && NEW_LIST.matcher(signature).matches()) {
                frame.replace(first, new EmptyList(code, made.at));
            } else if (first instanceof Made && COPIES.matcher(signature).matches()) {
                frame.stack.replaceAll(value -> value.equals(first) ? operands.get(1) : value);
            } else if (first instanceof Stored list && signature.endsWith("List.clear()V")) {
                frame.fields.put(list.field, new EmptyList(code, list.field));
            } else if (first instanceof EmptyList && method.name().startsWith("add")) {
                frame.replace(first, method.name().equals("addAll") ? operands.get(1) : Symbol.UNKNOWN);
            } else if (first instanceof Given value
                    && REARRANGES.matcher(signature).matches()) {
                rearranged.add(value.index);
                return first;
            } else if (TO_LIST.matcher(signature).matches()) {
                return Symbol.TO_LIST;
            } else {
                boolean copies = COPIES.matcher(signature).matches()
                        || (method.name().equals("collect") && operands.contains(Symbol.TO_LIST))
                        || (first instanceof Given value
                                && value.isList
                                && method.name().startsWith("requireNonNull"));
                return copies ? first : null;
            }
            return Symbol.UNKNOWN;
        }

        /** A helper in another class may only check a value and give it back, or change one that it is given. */
        private Object ofOtherMethod(boolean isStatic, ClassFile.Reference method, List<Object> operands, Frame frame) {
            Object first = operands.isEmpty() ? Symbol.UNKNOWN : operands.get(0);
            Given whole = wholeOf(first);
            boolean ofJdk = method.owner().startsWith("java/");
            if ((MUTATES.matcher(method.name()).matches() && !method.owner().matches("java/(lang|math|time)/.*"))
                    || (ofJdk
                            && whole != null
                            && whole.hasState
                            && RUNS_LAMBDA.matcher(method.name()).matches())) {
                mutate(first);
            }
            if (ofJdk) {
                return LEADS_INSIDE.matcher(method.name()).matches() ? inside(first) : Symbol.UNKNOWN;
            }
            boolean matters = operands.stream()
                    .map(ValueFlow::wholeOf)
                    .anyMatch(value -> value != null && (isStatic || value.isList || value.hasState));
            Class<?> owner = matters ? load(method.owner()) : null;
            Object result = owner == null
                    ? null
                    : follow(owner, method.name(), method.descriptor(), operands, frame, depth + 1);
            // A subclass can override a method, so only a static one is known to give its operand back.
            return result != null && isStatic ? result : inside(first);
        }
    }

    private @Nullable Class<?> load(String internalName) {
        try {
            return Class.forName(internalName.replace('/', '.'), false, type.getClassLoader());
        } catch (ClassNotFoundException | LinkageError absent) {
            return null;
        }
    }

    private void mutate(Object target) {
        Given whole = wholeOf(target);
        if (whole != null) {
            mutated.add(whole.index);
        }
    }

    private static Object inside(Object value) {
        Given whole = wholeOf(value);
        return whole != null && (whole.isList || whole.hasState) ? new Inside(whole) : Symbol.UNKNOWN;
    }

    private static @Nullable Given wholeOf(Object value) {
        return value instanceof Given given ? given : value instanceof Inside part ? part.whole : null;
    }
}
