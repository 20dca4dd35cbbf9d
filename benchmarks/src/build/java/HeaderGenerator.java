import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import uk.co.real_logic.sbe.SbeTool;

/**
 * Writes the archive's C and C++ headers, and the schema from which the C ones come.
 *
 * <p>SBE's C generator gives each group a function {@code GROUP_id}, which is also its name for the accessor of a field
 * {@code id} in that group. So C has a schema of its own, where such a field is {@code identifier}. Names are not on the wire.
 *
 * <p>Arguments: the schema, and the directory for {@code include} and {@code schema}.
 */
public final class HeaderGenerator {
    private static final Pattern GROUP = Pattern.compile("(?s)<group .*?</group>");

    private HeaderGenerator() {}

    public static void main(String[] arguments) throws Exception {
        Path schema = Path.of(arguments[0]);
        Path root = Path.of(arguments[1]);
        Path forC = Files.createDirectories(root.resolve("schema")).resolve("levelwire-c.xml");
        Files.writeString(
                forC,
                GROUP.matcher(Files.readString(schema))
                        .replaceAll(group -> Matcher.quoteReplacement(
                                group.group().replace(" name=\"id\"", " name=\"identifier\""))));
        generate("C", forC, root.resolve("include/c"));
        generate("Cpp", schema, root.resolve("include/cpp"));
    }

    private static void generate(String language, Path schema, Path directory) throws Exception {
        System.setProperty(SbeTool.VALIDATION_STOP_ON_ERROR, "true");
        // An old client must survive an enum value that a later schema adds.
        System.setProperty(SbeTool.DECODE_UNKNOWN_ENUM_VALUES, "true");
        System.setProperty(SbeTool.TARGET_LANGUAGE, language);
        System.setProperty(SbeTool.OUTPUT_DIR, directory.toString());
        SbeTool.main(new String[] {schema.toString()});
    }
}
