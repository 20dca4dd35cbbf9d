package io.levelwire.gateway.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import uk.co.real_logic.sbe.SbeTool;
import uk.co.real_logic.sbe.generation.java.JavaGenerator;
import uk.co.real_logic.sbe.generation.java.JavaOutputManager;
import uk.co.real_logic.sbe.ir.Ir;
import uk.co.real_logic.sbe.xml.IrGenerator;

/** Today's main sources, compiled against the next version of the schema, which has a further field in five places. */
record GrownBuild(String classPath) {
    static final int VERSION = MessageHeaderDecoder.SCHEMA_VERSION + 1;
    private static final String TODAY = System.getProperty("java.class.path");

    static GrownBuild compile(Path scratch) throws Exception {
        Path classes = Files.createDirectories(scratch.resolve("classes"));
        Path generated = scratch.resolve("generated");
        Path schema = classes.resolve("levelwire.xml");
        Places.write(schema, grow(Places.read(Places.HOME.resolve("codecs/src/main/resources/levelwire.xml"))));
        String tableGenerator = Places.HOME
                .resolve("engine/src/build/java/SchemaTableGenerator.java")
                .toString();
        try (Child table = new Child(TODAY, tableGenerator, scratch, schema, generated)) {
            generateCodecs(schema, generated);
            table.finish().lines();
        }
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-nowarn", "-encoding", "UTF-8", "-cp", TODAY, "-d", classes.toString()));
        addSources(generated, arguments);
        for (String module : List.of("codecs", "engine", "gateway")) {
            addSources(Places.HOME.resolve(module).resolve("src/main/java"), arguments);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int code = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(code).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        return new GrownBuild(classes + File.pathSeparator + TODAY);
    }

    /** Runs commands one after another in one JVM. Each ends with a semicolon. */
    public static void main(String[] words) {
        List<String> command = new ArrayList<>();
        for (String word : words) {
            if (word.equals(";")) {
                Outcome.of(command.toArray()).lines().forEach(System.out::println);
                command.clear();
            } else {
                command.add(word);
            }
        }
    }

    /** With the options of the codecs' build: interfaces, and unknown enum values. */
    private static void generateCodecs(Path schema, Path target) throws Exception {
        Ir ir = new IrGenerator().generate(SbeTool.parseSchema(schema.toString()));
        JavaOutputManager output = new JavaOutputManager(target.toString(), ir.applicableNamespace());
        new JavaGenerator(
                        ir,
                        MutableDirectBuffer.class.getName(),
                        DirectBuffer.class.getName(),
                        false,
                        true,
                        true,
                        output)
                .generate();
    }

    private static void addSources(Path root, List<String> arguments) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
        }
    }

    private static String grow(String today) {
        String schema = today.replaceFirst(" version=\"[0-9]+\"", " version=\"" + VERSION + '"');
        schema = addField(schema, "Trade", "</sbe:message>");
        schema = addField(schema, "Quote", "</sbe:message>");
        schema = addField(schema, "Levels", "</group>");
        schema = addField(schema, "EquityIndex", "<group ");
        return addField(schema, "IndexTerms", "<group ");
    }

    private static String addField(String schema, String message, String before) {
        int start = schema.indexOf("<sbe:message name=\"" + message + '"');
        assertThat(start).as(message).isPositive();
        String field = "<field name=\"grown\" id=\"900\" type=\"int64\" presence=\"optional\" sinceVersion=\"" + VERSION
                + "\"/>";
        return new StringBuilder(schema)
                .insert(schema.indexOf(before, start), field)
                .toString();
    }
}
