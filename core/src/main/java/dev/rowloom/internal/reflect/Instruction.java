package dev.rowloom.internal.reflect;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One instruction of the JVM, reduced to how it moves values.
 *
 * @param operand a local variable, a constant, or for a copy the number of places that it repeats
 * @param pops the places that it takes from the stack, unless a constant says so
 * @param next where the code can go on: after a branch, first the following instruction
 */
record Instruction(Kind kind, int operand, int pops, int pushes, List<Integer> next) {
    enum Kind {
        LOAD,
        STORE,
        STORE_ELEMENT,
        COPY,
        SWAP,
        NEW,
        GET_STATIC,
        PUT_STATIC,
        GET_FIELD,
        PUT_FIELD,
        CALL_VIRTUAL,
        CALL_SPECIAL,
        CALL_STATIC,
        IF_NULL,
        IF_NOT_NULL,
        RETURN,
        OTHER
    }

    // One digit for each opcode, from chapter 6 of the JVM's specification.
    private static final String LENGTHS =
            "1111111111111111232332222211111111111111111111111111112222211111111111111111111111111111111111111111"
                    + "1111111111111111111111111111111131111111111111111111133333333333333331111111113333333553231133111133";
    private static final String POPS =
            "0000000000000000000000000000000000000000000000222222221212111112222111122221111343433331212323422424"
                    + "2424242424242424121223232324242401112221112221114224411111122222222000111212100000000000111101110011";
    private static final String PUSHES =
            "0111111112211122111121212111112222111122221111121211110000000000000000000000000000000000000000001212"
                    + "1212121212121212121212121212121202121121221211111111100000000000000000000000000000000000111001000000";

    /** Returns null for subroutines, wide instructions and arrays of several dimensions. */
    static @Nullable Instruction at(ByteBuffer code, int at) {
        int opcode = Byte.toUnsignedInt(code.get(at));
        if (opcode >= LENGTHS.length() || List.of(0xa8, 0xa9, 0xc4, 0xc5).contains(opcode)) {
            return null;
        }
        int length = LENGTHS.charAt(opcode) - '0';
        return new Instruction(
                kindOf(opcode),
                operandOf(opcode, code, at, length),
                POPS.charAt(opcode) - '0',
                PUSHES.charAt(opcode) - '0',
                successors(opcode, code, at, at + length));
    }

    private static Kind kindOf(int opcode) {
        return switch (opcode) {
            case 0x59, 0x5a, 0x5b, 0x5c, 0x5d, 0x5e -> Kind.COPY;
            case 0x5f -> Kind.SWAP;
            case 0x84 -> Kind.STORE; // iinc
            case 0xac, 0xad, 0xae, 0xaf, 0xb0, 0xb1 -> Kind.RETURN;
            case 0xb2 -> Kind.GET_STATIC;
            case 0xb3 -> Kind.PUT_STATIC;
            case 0xb4 -> Kind.GET_FIELD;
            case 0xb5 -> Kind.PUT_FIELD;
            case 0xb6, 0xb9 -> Kind.CALL_VIRTUAL;
            case 0xb7 -> Kind.CALL_SPECIAL;
            case 0xb8, 0xba -> Kind.CALL_STATIC;
            case 0xbb -> Kind.NEW;
            case 0xc6 -> Kind.IF_NULL;
            case 0xc7 -> Kind.IF_NOT_NULL;
            default -> {
                if (opcode >= 0x15 && opcode <= 0x2d) {
                    yield Kind.LOAD;
                }
                if (opcode >= 0x36 && opcode <= 0x56) {
                    yield opcode <= 0x4e ? Kind.STORE : Kind.STORE_ELEMENT;
                }
                yield Kind.OTHER;
            }
        };
    }

    private static int operandOf(int opcode, ByteBuffer code, int at, int length) {
        if (length > 1) {
            return length == 2 || opcode == 0x84
                    ? Byte.toUnsignedInt(code.get(at + 1))
                    : Short.toUnsignedInt(code.getShort(at + 1));
        }
        return switch (kindOf(opcode)) {
            case LOAD -> (opcode - 0x1a) % 4;
            case STORE -> (opcode - 0x3b) % 4;
            default -> opcode < 0x5c ? 1 : 2;
        };
    }

    private static List<Integer> successors(int opcode, ByteBuffer code, int at, int following) {
        if (opcode == 0xaa || opcode == 0xab) {
            return cases(opcode == 0xaa, code, at);
        }
        if (opcode == 0xa7) {
            return List.of(at + code.getShort(at + 1)); // goto
        }
        if ((opcode >= 0x99 && opcode <= 0xa6) || opcode >= 0xc6) {
            return List.of(following, at + code.getShort(at + 1));
        }
        return kindOf(opcode) == Kind.RETURN || opcode == 0xbf ? List.of() : List.of(following);
    }

    private static List<Integer> cases(boolean table, ByteBuffer code, int at) {
        int start = (at + 4) / 4 * 4;
        int count = table ? code.getInt(start + 8) - code.getInt(start + 4) + 1 : code.getInt(start + 4);
        List<Integer> targets = new ArrayList<>(List.of(at + code.getInt(start)));
        for (int i = 0; i < count; i++) {
            targets.add(at + code.getInt(start + 12 + i * (table ? 4 : 8)));
        }
        return targets;
    }
}
