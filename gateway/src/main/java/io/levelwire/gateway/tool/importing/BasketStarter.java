package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Writes the folder for an index of one's own: a price and a net series on one basket, which the user fills in. */
public final class BasketStarter {
    private static final String DEFINITIONS = """
            # Two series on one basket. To finish them:
            #
            # 1. Add the constituents' prices, one download for each symbol:
            #        levelwire import AAA.csv BBB.csv --into DIR
            # 2. Write the basket in compositions.csv, a row for each constituent:
            #        date,basket,symbol,weight
            #        2025-06-02,@ID@,AAA,0.6
            #        2025-06-02,@ID@,BBB,0.4
            #    The weights add up to 1. For a basket by share counts, name the last column shares.
            #    To rebalance, list the whole basket again under a later date. To follow a fund instead:
            #        levelwire import holdings.csv --basket @ID@ --into DIR
            # 3. Set base_date, in both tables below, to the basket's first date.
            # 4. `levelwire calc DIR` prints the closing levels, and `levelwire run DIR --journal J` calculates them live.
            #
            # `levelwire check DIR` lists what is missing or wrong. Dividends and splits go in actions.csv:
            #        date,symbol,type,amount,held,new
            #        2025-06-10,AAA,dividend,0.25,,
            #        2025-06-17,BBB,split,,1,2

            # The price series leaves ordinary dividends out.
            [[index]]
            id = "@ID@"
            type = "equity"
            basket = "@ID@"
            base_date = 2000-01-03 # Change this: the day on whose close the level is base_level.
            base_level = 1000
            currency = "USD"
            interval = "1s" # How often a live level is published; "tick" for every change.
            # Without these four keys it is calculated all day, Monday to Friday, in UTC.
            # calendar = "NYSE"
            # timezone = "America/New_York"
            # open = 09:30:00
            # close = 16:00:00

            # The net series reinvests the dividends in actions.csv, after withholding tax.
            [[index]]
            id = "@ID@-NET"
            type = "equity"
            basket = "@ID@"
            return = "net" # "gross" reinvests them in full.
            withholding = { default = 0.30 } # Or by the country in instruments.csv, as in { US = 0.30, GB = 0 }.
            base_date = 2000-01-03 # Change this too.
            base_level = 1000
            currency = "USD"
            interval = "1s"
            # calendar = "NYSE"
            # timezone = "America/New_York"
            # open = 09:30:00
            # close = 16:00:00
            """;
    private static final int MAX_ID_CHARS = 40;

    private BasketStarter() {}

    /** Returns the files that were written. The folder must have no index yet; the data that it has is kept. */
    public static List<Path> write(Path folder, Consumer<String> report) {
        try (StagedFolder staging = new StagedFolder(folder, report)) {
            if (Files.exists(staging.resolve(IndicesFile.FILE), LinkOption.NOFOLLOW_LINKS)) {
                throw new BadInputException(
                        folder.resolve(IndicesFile.FILE), "this file exists already", "name a new folder");
            }
            staging.write(IndicesFile.FILE, DEFINITIONS.replace("@ID@", idOf(folder)));
            if (staging.files("compositions").isEmpty()) {
                staging.write("compositions.csv", "date,basket,symbol,weight\n");
            }
            if (staging.files("actions").isEmpty()) {
                staging.write("actions.csv", "date,symbol,type,amount,held,new\n");
            }
            return staging.commit();
        } catch (IOException e) {
            throw new EnvironmentException("cannot write " + folder, "check the disk and the permissions", e);
        }
    }

    /** Names the index after its folder, where that gives a plain id. */
    private static String idOf(Path folder) {
        Path name = folder.toAbsolutePath().normalize().getFileName();
        String id = name == null ? "" : name.toString().toUpperCase(Locale.ROOT).replace(' ', '-');
        return id.length() <= MAX_ID_CHARS && id.matches("[A-Z0-9][A-Z0-9_.-]*") ? id : "MY-INDEX";
    }
}
