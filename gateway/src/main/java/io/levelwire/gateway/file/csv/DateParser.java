package io.levelwire.gateway.file.csv;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Parses one file's dates and times, and resolves {@code 03/04/2025} by its other dates or by {@code date_order}. */
final class DateParser {
    private static final Pattern SERIAL = Pattern.compile("\\d{5}([.,]\\d+)?");

    /** The length gives the unit, and the leading 1 (2001 to 2033) distinguishes it from digits such as 2025070210. */
    private static final Pattern EPOCH = Pattern.compile("(1\\d{9})(?:[.,](\\d{1,9})|(\\d{3}|\\d{6}|\\d{9}))?");

    private static final int MAX_KNOWN_DATES = 50_000;

    private final FileConventions conventions;
    private final FormatEvidence evidence;
    private @Nullable DateOrder presumed;
    private boolean takesLocalTimes;

    // Rows are grouped by day, or repeat the same days for each symbol. So the last date is cached, and earlier ones.
    private final Map<Integer, Map<String, LocalDate>> knownByColumn = new HashMap<>();
    private String lastText = "";
    private int lastColumn = Column.ABSENT;
    private LocalDate lastDate = LocalDate.EPOCH;
    private final Map<String, Integer> ordersByExample = new HashMap<>();

    DateParser(Header header, FileConventions conventions, Supplier<RowReader> source) {
        this.conventions = conventions;
        evidence = new FormatEvidence(source, header.names().size(), this::allows);
    }

    void presume(DateOrder order) {
        presumed = order;
    }

    void takeLocalTimes() {
        takesLocalTimes = true;
    }

    LocalDate date(String text, int column) throws BadCellException {
        TimeText stamp = text.indexOf(':') < 0 ? null : TimeText.of(text);
        if (stamp == null) {
            return day(text, column);
        }
        // Any other time may be midnight somewhere else, on another date.
        if (!stamp.time().equals(LocalTime.MIDNIGHT) && !(takesLocalTimes && stamp.offset() == null)) {
            throw new BadCellException(
                    "has a time of day where a date belongs", "write the date alone, like 2025-07-02");
        }
        return day(stamp.date(), column);
    }

    long timeNs(String text, int column) throws BadCellException {
        long isoNs = IsoTime.epochNs(text);
        if (isoNs != IsoTime.DECLINED) {
            return isoNs;
        }
        TimeText stamp = TimeText.of(text);
        if (stamp == null) {
            return epochNs(text);
        }
        LocalDateTime local = day(stamp.date(), column).atTime(stamp.time());
        ZoneOffset offset = stamp.offset();
        return ChronoUnit.NANOS.between(Instant.EPOCH, local.toInstant(offset == null ? offsetAt(local) : offset));
    }

    private static long epochNs(String text) throws BadCellException {
        Matcher epoch = EPOCH.matcher(text);
        if (!epoch.matches()) {
            refuseSerial(text);
            throw new BadCellException(
                    "is not a date with a time of day",
                    "write it like 2025-07-02T10:00:00.123-03:00, with at most 9 decimals");
        }
        return Long.parseLong(epoch.group(1)) * IsoTime.NS_PER_SECOND
                + TimeText.nanos(epoch.group(2) == null ? epoch.group(3) : epoch.group(2));
    }

    private ZoneOffset offsetAt(LocalDateTime local) throws BadCellException {
        ZoneId zone = conventions.zone();
        if (zone == null) {
            throw new BadCellException(
                    "has no offset from UTC",
                    "add one, like -03:00, or "
                            + FileConventions.setting("its zone, such as timezone = \"America/Sao_Paulo\","));
        }
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        if (offsets.size() != 1) {
            throw new BadCellException(
                    (offsets.isEmpty() ? "does not exist in " : "occurs twice in ") + zone
                            + ", where the clocks change then",
                    "write the time with its offset, like -03:00");
        }
        return offsets.get(0);
    }

    private LocalDate day(String text, int column) throws BadCellException {
        if (column != lastColumn || !text.equals(lastText)) {
            Map<String, LocalDate> known = knownByColumn.computeIfAbsent(column, any -> new HashMap<>());
            LocalDate date = known.get(text);
            if (date == null) {
                date = choose(text, column);
                if (known.size() < MAX_KNOWN_DATES) {
                    known.put(text, date);
                }
            }
            lastDate = date;
            lastText = text;
            lastColumn = column;
        }
        return lastDate;
    }

    private LocalDate choose(String text, int column) throws BadCellException {
        Map<DateOrder, LocalDate> readings = DateText.readings(text);
        DateOrder key = conventions.dateOrder();
        if (!DateText.isNumeric(text)) {
            readings.keySet().retainAll(Set.of(key == null ? DateOrder.DMY : key));
        }
        int possible = mask(readings.keySet());
        List<LocalDate> dates = among(readings, possible);
        if (dates.isEmpty()) {
            refuseSerial(text);
            throw new BadCellException(
                    "is not a date",
                    "write a day of the years " + DateText.FIRST_YEAR + " to " + DateText.LAST_YEAR
                            + " like 2025-07-02");
        }
        if (dates.size() == 1) {
            return dates.get(0);
        }
        int allowed = evidence.narrow(column, possible);
        List<LocalDate> left = among(readings, allowed);
        LocalDate declared = key == null ? null : readings.get(key);
        if (declared != null && (left.isEmpty() || left.contains(declared))) {
            return declared;
        }
        if (declared == null && left.size() == 1) {
            return left.get(0);
        }
        LocalDate usual = presumed == null ? null : readings.get(presumed);
        if (declared == null && usual != null && left.contains(usual)) {
            return usual;
        }
        String meanings = "can mean " + dates.stream().map(LocalDate::toString).collect(Collectors.joining(" or "));
        if (declared != null) {
            throw new BadCellException(
                    meanings + ", and the file's other dates contradict date_order in indices.toml",
                    "correct those dates or date_order, or write dates like 2025-07-02");
        }
        throw new BadCellException(
                meanings
                        + (left.isEmpty()
                                ? ", and the file's dates are in more than one order"
                                : ", and no other date in the file says which"),
                FileConventions.setting(readings.keySet().stream()
                        .filter(order -> left.isEmpty() || (allowed & bit(order)) != 0)
                        .map(order -> "date_order = \"" + order.name().toLowerCase(Locale.ROOT) + '"')
                        .collect(Collectors.joining(" or "))));
    }

    private int allows(String cell) {
        int shortestDate = "1/1/25".length();
        if (cell.length() < shortestDate) {
            return FormatEvidence.SILENT;
        }
        TimeText stamp = cell.indexOf(':') < 0 ? null : TimeText.of(cell);
        String text = stamp == null ? cell : stamp.date();
        Integer known = ordersByExample.get(text);
        if (known != null) {
            return known;
        }
        if (!DateText.isNumeric(text)) {
            return FormatEvidence.SILENT;
        }
        int orders = mask(DateText.readings(text).keySet());
        int allowed = orders == 0 ? FormatEvidence.SILENT : orders;
        if (ordersByExample.size() < MAX_KNOWN_DATES) {
            ordersByExample.put(text, allowed);
        }
        return allowed;
    }

    /** Workbooks count days from either 1900 or 1904, and a CSV file does not record which. */
    private static void refuseSerial(String text) throws BadCellException {
        if (SERIAL.matcher(text).matches()) {
            throw new BadCellException(
                    "looks like a spreadsheet's day number, which can count from 1900 or 1904",
                    "format the column as dates, like 2025-07-02, and save the file again");
        }
    }

    private static List<LocalDate> among(Map<DateOrder, LocalDate> readings, int orders) {
        return readings.entrySet().stream()
                .filter(reading -> (orders & bit(reading.getKey())) != 0)
                .map(Map.Entry::getValue)
                .distinct()
                .toList();
    }

    private static int mask(Set<DateOrder> orders) {
        return orders.stream().mapToInt(DateParser::bit).sum();
    }

    private static int bit(DateOrder order) {
        return switch (order) {
            case DMY -> 1;
            case MDY -> 2;
            case YMD -> 4;
        };
    }
}
