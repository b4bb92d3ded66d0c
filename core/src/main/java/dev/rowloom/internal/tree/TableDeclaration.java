package dev.rowloom.internal.tree;

/** A table that a fragment brings into scope itself. */
public record TableDeclaration(SourceNode source) implements Node {

    @Override
    public Node rewrite(Rewriter rewriter) {
        return new TableDeclaration(rewriter.source(source));
    }
}
