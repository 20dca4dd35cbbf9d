package io.levelwire.gateway.tool.fix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.paritytrading.philadelphia.fix44.FIX44Enumerations.MDReqRejReasonValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.ProductValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.SecurityRequestResultValues;
import com.paritytrading.philadelphia.fix44.FIX44MsgTypes;
import com.paritytrading.philadelphia.fix44.FIX44Tags;
import io.levelwire.gateway.error.SafeText;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one client's requests for the list of indices and for their levels. */
final class MarketDataService {
    private static final int INDICES_PER_LIST = 100;
    private static final String SNAPSHOT = "0";
    private static final String SUBSCRIBE = "1";
    private static final String UNSUBSCRIBE = "2";
    private static final String FULL_REFRESH = "0";
    private static final String INCREMENTAL_REFRESH = "1";
    private static final int LIST_BY_SYMBOL = 0;
    private static final int LIST_ALL = 4;

    private final SessionOutput output;
    private final MessageReader in;
    private final LevelBoard board;
    private final OutboundQueue queue;
    private final int maxSubscriptions;
    private final Map<String, List<LevelSubscription>> requests = new HashMap<>();
    private int subscriptionCount;
    private long listCount;

    MarketDataService(SessionOutput output, ClientSocket socket, SessionContext context) {
        this.output = output;
        in = context.reader();
        board = context.board();
        maxSubscriptions = context.settings().maxSubscriptions();
        queue = new OutboundQueue(socket, maxSubscriptions);
    }

    void sendWaiting() {
        queue.sendSome();
    }

    boolean isOverrun() {
        return queue.isOverrun();
    }

    void cancelAll() {
        List.copyOf(requests.keySet()).forEach(this::cancel);
        queue.clear();
    }

    void onMarketDataRequest() throws MalformedMessageException {
        String id = in.required(FIX44Tags.MDReqID);
        String kind = in.required(FIX44Tags.SubscriptionRequestType);
        String updateType = in.optional(FIX44Tags.MDUpdateType);
        if (kind.equals(UNSUBSCRIBE)) {
            if (!cancel(id)) {
                reject(id, null, "no subscription has this MDReqID(262)");
            }
        } else if (!kind.equals(SNAPSHOT) && !kind.equals(SUBSCRIBE)) {
            reject(
                    id,
                    MDReqRejReasonValues.UnsupportedSubscriptionRequestType,
                    "SubscriptionRequestType(263) must be 0, 1 or 2");
        } else if (!List.of("", FULL_REFRESH, INCREMENTAL_REFRESH).contains(updateType)) {
            reject(id, MDReqRejReasonValues.UnsupportedMDUpdateType, "MDUpdateType(265) must be 0 or 1");
        } else if (requests.containsKey(id)) {
            reject(id, MDReqRejReasonValues.DuplicateMDReqID, "a subscription has this MDReqID(262) already");
        } else {
            serve(id, kind.equals(SUBSCRIBE), !updateType.equals(FULL_REFRESH));
        }
    }

    void onSecurityListRequest() throws MalformedMessageException {
        String id = in.required(FIX44Tags.SecurityReqID);
        long kind = in.number(FIX44Tags.SecurityListRequestType);
        if (kind != LIST_ALL && kind != LIST_BY_SYMBOL) {
            queue.add(() -> {
                beginList(id, SecurityRequestResultValues.InvalidOrUnsupportedRequest);
                output.send();
            });
            return;
        }
        String symbol = kind == LIST_BY_SYMBOL ? decode(in.optional(FIX44Tags.Symbol)) : "";
        // The indices are read in their turn, so that a request which waits holds no copy of them.
        queue.add(() -> sendList(
                id,
                symbol.isEmpty()
                        ? board.all()
                        : Stream.ofNullable(board.find(symbol)).toList(),
                0));
    }

    /** Serves all of a request's indices, or none. */
    private void serve(String id, boolean subscribes, boolean incremental) throws MalformedMessageException {
        List<String> asked = in.group(FIX44Tags.NoMDEntryTypes, FIX44Tags.MDEntryType);
        List<String> symbols = in.group(FIX44Tags.NoRelatedSym, FIX44Tags.Symbol);
        String types = asked.isEmpty()
                ? LevelEncoder.ENTRY_TYPES
                : asked.stream()
                        .filter(type -> type.length() == 1 && LevelEncoder.ENTRY_TYPES.contains(type))
                        .distinct()
                        .collect(Collectors.joining());
        if (types.isEmpty()) {
            reject(id, MDReqRejReasonValues.UnsupportedMDEntryType, "an index has the entry types 3, 4, 5, 7 and 8");
            return;
        }
        Set<IndexState> states = new LinkedHashSet<>();
        for (String symbol : symbols) {
            IndexState state = board.find(decode(symbol));
            if (state == null) {
                reject(id, MDReqRejReasonValues.UnknownSymbol, "there is no index " + SafeText.quoted(decode(symbol)));
                return;
            }
            states.add(state);
        }
        if (states.isEmpty()) {
            reject(id, MDReqRejReasonValues.UnknownSymbol, "the request names no index");
            return;
        }
        if (states.size() + (subscribes ? subscriptionCount : 0) > maxSubscriptions) {
            reject(
                    id,
                    MDReqRejReasonValues.InsufficientBandwidth,
                    "the limit is " + maxSubscriptions + " subscriptions");
            return;
        }
        LevelEncoder encoder = new LevelEncoder(output, id, types, incremental);
        String warning = board.warning();
        states.forEach(state -> queue.add(() -> encoder.sendSnapshot(state, warning)));
        if (subscribes) {
            List<LevelSubscription> added = states.stream()
                    .map(state -> new LevelSubscription(state.key(), encoder, queue))
                    .toList();
            added.forEach(board::add);
            requests.put(id, added);
            subscriptionCount += added.size();
        }
    }

    private boolean cancel(String id) {
        List<LevelSubscription> cancelled = requests.remove(id);
        if (cancelled == null) {
            return false;
        }
        for (LevelSubscription each : cancelled) {
            each.cancel();
            board.remove(each);
        }
        subscriptionCount -= cancelled.size();
        return true;
    }

    private void reject(String id, @Nullable Character reason, String text) {
        queue.add(() -> {
            MessageWriter out =
                    output.begin(FIX44MsgTypes.MarketDataRequestReject).value(FIX44Tags.MDReqID, id);
            if (reason != null) {
                out.code(FIX44Tags.MDReqRejReason, reason);
            }
            out.text(FIX44Tags.Text, text);
            output.send();
        });
    }

    /** Sends one fragment, and has the next follow it. */
    private void sendList(String id, List<IndexState> indices, int from) {
        int to = Math.min(indices.size(), from + INDICES_PER_LIST);
        MessageWriter out = beginList(
                        id,
                        indices.isEmpty()
                                ? SecurityRequestResultValues.NoInstrumentsFound
                                : SecurityRequestResultValues.ValidRequest)
                .number(FIX44Tags.TotNoRelatedSym, indices.size())
                .code(FIX44Tags.LastFragment, to == indices.size() ? 'Y' : 'N');
        if (to > from) {
            out.number(FIX44Tags.NoRelatedSym, to - from);
        }
        for (IndexState index : indices.subList(from, to)) {
            out.text(FIX44Tags.Symbol, index.symbol())
                    .number(FIX44Tags.Product, ProductValues.INDEX)
                    .text(FIX44Tags.SecurityDesc, index.name())
                    .text(FIX44Tags.Currency, index.currency());
        }
        output.send();
        if (to < indices.size()) {
            queue.addFirst(() -> sendList(id, indices, to));
        }
    }

    private MessageWriter beginList(String id, int result) {
        return output.begin(FIX44MsgTypes.SecurityList)
                .value(FIX44Tags.SecurityReqID, id)
                .number(FIX44Tags.SecurityResponseID, ++listCount)
                .number(FIX44Tags.SecurityRequestResult, result);
    }

    private static String decode(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }
}
