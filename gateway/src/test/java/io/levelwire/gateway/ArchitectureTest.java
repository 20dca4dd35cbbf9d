package io.levelwire.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.levelwire");

    @Test
    void codecsNeedOnlyAgronaButForTheFeedsConnection() {
        classes()
                .that()
                .resideInAPackage("io.levelwire.codecs..")
                .and()
                .haveNameNotMatching(".*\\.FeedConnection")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.levelwire.codecs..", "org.agrona..", "org.jspecify..", "java..")
                .check(CODE);
    }

    @Test
    void engineNeedsOnlyTheCodecs() {
        classes()
                .that()
                .resideInAPackage("io.levelwire.engine..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.levelwire.engine..", "io.levelwire.codecs..", "org.agrona..", "org.jspecify..", "java..")
                .check(CODE);
    }

    @Test
    void engineHasNoClockThreadFileOrSocket() {
        noClasses()
                .that()
                .resideInAPackage("io.levelwire.engine..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(io|net|nio\\.file|nio\\.channels)\\..*|java\\.lang\\.(Thread|System|Runtime)|java\\.time\\.Clock"
                                + "|java\\.util\\.(Random|concurrent\\.(?!TimeUnit).*)|org\\.agrona\\..*Clock")
                .orShould()
                .callMethodWhere(DescribedPredicate.describe(
                        "asks the time", call -> call.getName().equals("now")))
                .check(CODE);
    }

    @Test
    void engineUsesOnlyMathThatIsTheSameEverywhere() {
        noClasses()
                .that()
                .resideInAPackage("io.levelwire.engine..")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "may differ between machines",
                        call -> call.getTargetOwner().isEquivalentTo(Math.class)
                                && call.getName().matches("pow|exp.*|log.*|cbrt|random")))
                .check(CODE);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.levelwire.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void equityClassesHaveNoCycles() {
        // A nested class counts as part of its outer class.
        SliceAssignment byOuterClass = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("io.levelwire.engine.equity")
                        ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "equity classes";
            }
        };
        slices().assignedFrom(byOuterClass).should().beFreeOfCycles().check(CODE);
    }

    /** A layer may use those after it, and none before it. */
    @Test
    void gatewayLayersDependDownwards() {
        String[] layers = Stream.of(
                        "cli",
                        "demo",
                        "tool",
                        "runtime",
                        "client",
                        "venue",
                        "calculator",
                        "load",
                        "sequencer",
                        "decode",
                        "journal",
                        "aeron",
                        "access",
                        "file",
                        "error")
                .map(layer -> "io.levelwire.gateway." + layer + "..")
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("io.levelwire.gateway..")
                .should()
                .resideInAnyPackage(layers)
                .check(CODE);
        for (int layer = 1; layer < layers.length; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers[layer])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOf(layers, layer))
                    .check(CODE);
        }
    }

    @Test
    void packagesAreNamedForTheirSubject() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..impl..", "..model..")
                .check(CODE);
    }

    @Test
    void everyWrittenPackageIsNullMarked() {
        assertThat(CODE.stream()
                        .map(type -> type.getPackage())
                        .distinct()
                        .filter(found -> !found.getName().endsWith(".sbe")))
                .isNotEmpty()
                .allMatch(found -> found.isAnnotatedWith(NullMarked.class));
    }
}
