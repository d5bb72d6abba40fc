package dev.koopman.tests.modules;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Doclint checks the comments that there are. This checks that there is one on everything that is exported. */
class JavadocTest {
    static Stream<String> libraries() {
        return ModulesTest.published().filter(module -> !module.equals("koopman-cli"));
    }

    @ParameterizedTest
    @MethodSource("libraries")
    void everyExportedTypeAndMemberHasAComment(String module) throws IOException {
        List<String> exported = Project.sources(module, "src/main/java")
                .filter(source -> isExported(module, source))
                .toList();
        assertThat(exported.isEmpty())
                .isEqualTo(Project.descriptor(module)
                        .filter(text -> !text.matches("(?s).*exports [\\w.]+;.*"))
                        .isPresent());
        assertThat(uncommented(exported)).isEmpty();
    }

    @Test
    void whatUsersSeeNeedsACommentAndWhatOverridesInheritsOne() throws IOException {
        String source = """
                /** A. */
                public class A {
                    public void bare() {}
                    private void hidden() {}
                    @Override public String toString() { return ""; }
                    public interface B { void implicit(); }
                    /** C. */
                    public enum C { /** One. */ ONE, TWO }
                }
                """;
        assertThat(uncommented(List.of(source))).containsExactly("A.bare", "A.B", "A.B.implicit", "A.C.TWO");
    }

    private static boolean isExported(String module, String source) {
        Matcher name = Pattern.compile("(?m)^package ([\\w.]+);").matcher(source);
        return name.find()
                && Project.descriptor(module)
                        .map(descriptor -> descriptor.contains("exports " + name.group(1) + ";"))
                        .orElse(true);
    }

    private static List<String> uncommented(List<String> sources) throws IOException {
        List<String> found = new ArrayList<>();
        for (String source : sources) {
            JavaFileObject file = new SimpleJavaFileObject(URI.create("string:///A.java"), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                    return source;
                }
            };
            JavacTask task = (JavacTask) ToolProvider.getSystemJavaCompiler()
                    .getTask(null, null, null, List.of("-proc:none"), null, List.of(file));
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree type : unit.getTypeDecls()) {
                    visit(Trees.instance(task), new TreePath(new TreePath(unit), type), "", found);
                }
            }
        }
        return found;
    }

    private static void visit(Trees trees, TreePath path, String owner, List<String> found) {
        Tree tree = path.getLeaf();
        if (tree instanceof ClassTree type && isSeen(path, type.getModifiers())) {
            String name = owner + type.getSimpleName();
            check(trees, path, name, found);
            type.getMembers().forEach(member -> visit(trees, new TreePath(path, member), name + ".", found));
        } else if (tree instanceof MethodTree method && isSeen(path, method.getModifiers())) {
            check(trees, path, owner + method.getName(), found);
        } else if (tree instanceof VariableTree field && isSeen(path, field.getModifiers())) {
            check(trees, path, owner + field.getName(), found);
        }
    }

    private static boolean isSeen(TreePath path, ModifiersTree modifiers) {
        Set<Modifier> flags = modifiers.getFlags();
        boolean inInterface = path.getParentPath().getLeaf().getKind() == Tree.Kind.INTERFACE;
        return (flags.contains(Modifier.PUBLIC)
                        || flags.contains(Modifier.PROTECTED)
                        || (inInterface && !flags.contains(Modifier.PRIVATE)))
                && modifiers.getAnnotations().stream()
                        .noneMatch(annotation -> annotation.toString().startsWith("@Override"));
    }

    private static void check(Trees trees, TreePath path, String name, List<String> found) {
        if (trees.getDocComment(path) == null) {
            found.add(name);
        }
    }
}
