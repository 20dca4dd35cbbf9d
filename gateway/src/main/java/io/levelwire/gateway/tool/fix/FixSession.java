package io.levelwire.gateway.tool.fix;

import com.paritytrading.philadelphia.fix44.FIX44Enumerations.BusinessRejectReasonValues;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.SessionRejectReasonValues;
import com.paritytrading.philadelphia.fix44.FIX44MsgTypes;
import com.paritytrading.philadelphia.fix44.FIX44Tags;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;

/** The session layer of one connection: logon, sequence numbers, heartbeats and logout. */
final class FixSession implements SessionOutput {
    private static final int MAX_HEARTBEAT_SECONDS = 3_600;

    /** How long a client has to read its Logout. Closing at once could reset the connection and lose it. */
    private static final long LINGER_NS = TimeUnit.SECONDS.toNanos(2);

    private enum SessionPhase {
        AWAITING_LOGON,
        LOGGED_ON,
        ENDING
    }

    private final ClientSocket socket;
    private final SessionContext context;
    private final MessageReader in;
    private final MarketDataService service;
    private SessionPhase phase = SessionPhase.AWAITING_LOGON;
    private SessionTable.SequenceNumbers numbers = new SessionTable.SequenceNumbers();
    private String compId = "UNKNOWN";
    private long phaseStartNs = System.nanoTime();
    private long receivedNs;
    private long sentNs;
    private long heartbeatNs;
    private boolean testRequested;

    /** The number that revealed the gap which is being filled. */
    private long resendUpTo;

    FixSession(ClientSocket socket, SessionContext context) {
        this.socket = socket;
        this.context = context;
        in = context.reader();
        service = new MarketDataService(this, socket, context);
    }

    boolean isOpen() {
        return socket.isOpen();
    }

    boolean isLoggedOn() {
        return phase == SessionPhase.LOGGED_ON;
    }

    void onReadable() {
        try {
            if (!socket.read()) {
                disconnect("the client closed the connection");
                return;
            }
            ByteBuffer bytes = socket.received.flip();
            while (phase != SessionPhase.ENDING && in.next(bytes)) {
                onMessage();
            }
            bytes.compact();
        } catch (MalformedMessageException e) {
            logOut(e.text);
        } catch (IOException e) {
            disconnect("the connection broke");
        }
        if (phase == SessionPhase.ENDING) {
            socket.received.clear();
        }
    }

    /** Sends what is due, and returns a count of work done. */
    int poll(long nowNs) {
        if (phase == SessionPhase.AWAITING_LOGON
                && nowNs - phaseStartNs > context.settings().logonTimeout().toNanos()) {
            logOut("no Logon came in time");
        } else if (isLoggedOn() && service.isOverrun()) {
            logOut("the client is too slow: too many closes and answers are waiting for it");
        } else if (isLoggedOn()) {
            service.sendWaiting();
            keepAlive(nowNs);
        }
        try {
            int written = socket.flush();
            if (phase == SessionPhase.ENDING && nowNs - phaseStartNs > LINGER_NS) {
                socket.close();
            } else if (phase == SessionPhase.ENDING && !socket.isBlocked()) {
                socket.endOutput();
            }
            return written;
        } catch (IOException e) {
            disconnect("the connection broke");
            return 0;
        }
    }

    /** Sends a Logout if the socket takes it at once, and closes. */
    void close(String reason) {
        logOut(reason);
        poll(System.nanoTime());
        socket.close();
    }

    @Override
    public MessageWriter begin(char type) {
        return context.writer().begin(type, compId, numbers.out++);
    }

    @Override
    public void send() {
        sentNs = System.nanoTime();
        if (!socket.append(context.writer().finish())) {
            disconnect("the client does not read its answers");
        }
    }

    private void onMessage() throws MalformedMessageException {
        receivedNs = System.nanoTime();
        testRequested = false;
        char type = in.type().length() == 1 ? in.type().charAt(0) : '?';
        if (phase == SessionPhase.AWAITING_LOGON) {
            onFirstMessage(type);
            return;
        }
        long sequence = sequence();
        if (!in.required(FIX44Tags.SenderCompID).equals(compId)
                || !in.required(FIX44Tags.TargetCompID).equals(MessageWriter.COMP_ID)) {
            throw new MalformedMessageException("SenderCompID(49) and TargetCompID(56) must be those of the Logon");
        }
        if (numbers.in == SessionTable.SequenceNumbers.ANY) {
            numbers.in = sequence;
        }
        try {
            if (type == FIX44MsgTypes.Logon && in.isSet(FIX44Tags.ResetSeqNumFlag)) {
                numbers.in = sequence + 1;
                numbers.out = 1;
                resendUpTo = 0;
                sendLogon(true);
            } else if (type == FIX44MsgTypes.SequenceReset && !in.isSet(FIX44Tags.GapFillFlag)) {
                onSequenceReset();
            } else if (sequence == numbers.in) {
                numbers.in++;
                dispatch(type, sequence);
            } else if (sequence > numbers.in) {
                // These two cannot wait for the gap to be filled. The others will be sent again.
                if (type == FIX44MsgTypes.ResendRequest || type == FIX44MsgTypes.Logout) {
                    dispatch(type, sequence);
                }
                requestResend(sequence);
            } else if (!in.isSet(FIX44Tags.PossDupFlag)) {
                logOut(tooLow(numbers.in, sequence));
            }
        } catch (MalformedMessageException e) {
            begin(FIX44MsgTypes.Reject)
                    .number(FIX44Tags.RefSeqNum, sequence)
                    .number(FIX44Tags.RefTagID, e.tag)
                    .value(FIX44Tags.RefMsgType, in.type())
                    .number(FIX44Tags.SessionRejectReason, e.reason)
                    .text(FIX44Tags.Text, e.text);
            send();
        }
    }

    private void dispatch(char type, long sequence) throws MalformedMessageException {
        in.checkValues();
        in.required(FIX44Tags.SendingTime);
        switch (type) {
            case FIX44MsgTypes.Heartbeat, FIX44MsgTypes.Reject, FIX44MsgTypes.BusinessMessageReject -> {}
            case FIX44MsgTypes.TestRequest -> {
                String id = in.required(FIX44Tags.TestReqID);
                begin(FIX44MsgTypes.Heartbeat).value(FIX44Tags.TestReqID, id);
                send();
            }
            case FIX44MsgTypes.ResendRequest -> fillGap();
            case FIX44MsgTypes.SequenceReset -> onSequenceReset();
            case FIX44MsgTypes.Logout -> logOut("the client logged out");
            case FIX44MsgTypes.Logon -> logOut("the session is logged on already");
            case FIX44MsgTypes.MarketDataRequest -> service.onMarketDataRequest();
            case FIX44MsgTypes.SecurityListRequest -> service.onSecurityListRequest();
            default -> {
                begin(FIX44MsgTypes.BusinessMessageReject)
                        .number(FIX44Tags.RefSeqNum, sequence)
                        .value(FIX44Tags.RefMsgType, in.type())
                        .number(FIX44Tags.BusinessRejectReason, BusinessRejectReasonValues.UnsupportedMessageType)
                        .text(FIX44Tags.Text, "only MarketDataRequest(V) and SecurityListRequest(x) are served");
                send();
            }
        }
    }

    private void onFirstMessage(char type) throws MalformedMessageException {
        compId = in.required(FIX44Tags.SenderCompID);
        if (type != FIX44MsgTypes.Logon) {
            throw new MalformedMessageException("the first message must be a Logon(A)");
        }
        long sequence = sequence();
        checkLogon();
        SessionTable.SequenceNumbers earlier = context.sessions().numbersOf(compId);
        boolean reset = in.isSet(FIX44Tags.ResetSeqNumFlag);
        if (reset || sequence == 1) {
            numbers.in = sequence;
        } else if (earlier == null) {
            // The client goes on with a session from before this process. Engines differ in what follows such a reset.
            reset = true;
            numbers.in = SessionTable.SequenceNumbers.ANY;
        } else {
            numbers = earlier;
            if (sequence < numbers.in) {
                throw new MalformedMessageException(tooLow(numbers.in, sequence));
            }
        }
        phase = SessionPhase.LOGGED_ON;
        context.sessions().logOn(compId);
        log("logged on");
        sendLogon(reset);
        if (sequence == numbers.in) {
            numbers.in++;
        } else if (numbers.in != SessionTable.SequenceNumbers.ANY) {
            requestResend(sequence);
        }
    }

    private void checkLogon() throws MalformedMessageException {
        in.checkValues();
        in.required(FIX44Tags.SendingTime);
        if (!in.required(FIX44Tags.TargetCompID).equals(MessageWriter.COMP_ID)) {
            throw new MalformedMessageException("TargetCompID(56) must be " + MessageWriter.COMP_ID);
        }
        LogonPassword password = context.settings().password();
        if (password != null && !password.matches(in.optional(FIX44Tags.Password))) {
            throw new MalformedMessageException("Password(554) is missing or wrong");
        }
        if (in.number(FIX44Tags.EncryptMethod) != 0) {
            throw new MalformedMessageException("EncryptMethod(98) must be 0");
        }
        if (in.number(FIX44Tags.HeartBtInt) > MAX_HEARTBEAT_SECONDS) {
            throw new MalformedMessageException("HeartBtInt(108) must be at most " + MAX_HEARTBEAT_SECONDS);
        }
        heartbeatNs = TimeUnit.SECONDS.toNanos(in.number(FIX44Tags.HeartBtInt));
        if (context.sessions().isLoggedOn(compId)) {
            throw new MalformedMessageException("this SenderCompID(49) is logged on already");
        }
        if (context.sessions().loggedOnCount() >= context.settings().maxClients()) {
            throw new MalformedMessageException(
                    "the limit of " + context.settings().maxClients() + " clients is reached");
        }
    }

    private long sequence() throws MalformedMessageException {
        long sequence = in.number(FIX44Tags.MsgSeqNum);
        if (sequence == 0) {
            throw new MalformedMessageException("MsgSeqNum(34) must be at least 1");
        }
        return sequence;
    }

    private void sendLogon(boolean reset) {
        MessageWriter logon = begin(FIX44MsgTypes.Logon)
                .number(FIX44Tags.EncryptMethod, 0)
                .number(FIX44Tags.HeartBtInt, TimeUnit.NANOSECONDS.toSeconds(heartbeatNs));
        if (reset) {
            logon.code(FIX44Tags.ResetSeqNumFlag, 'Y');
        }
        send();
    }

    private void requestResend(long sequence) {
        if (isLoggedOn() && numbers.in > resendUpTo) {
            resendUpTo = sequence;
            begin(FIX44MsgTypes.ResendRequest)
                    .number(FIX44Tags.BeginSeqNo, numbers.in)
                    .number(FIX44Tags.EndSeqNo, 0);
            send();
        }
    }

    /** Nothing is sent twice, since an old level would pass as a new one. */
    private void fillGap() throws MalformedMessageException {
        long first = in.number(FIX44Tags.BeginSeqNo);
        long last = in.number(FIX44Tags.EndSeqNo);
        if (first < 1 || first >= numbers.out || (last != 0 && last < first)) {
            throw new MalformedMessageException(
                    FIX44Tags.BeginSeqNo,
                    SessionRejectReasonValues.ValueIsIncorrect,
                    "the range is not within the messages sent, 1 to " + (numbers.out - 1));
        }
        context.writer()
                .begin(FIX44MsgTypes.SequenceReset, compId, first)
                .code(FIX44Tags.PossDupFlag, 'Y')
                .value(FIX44Tags.OrigSendingTime, context.writer().timestamp())
                .code(FIX44Tags.GapFillFlag, 'Y')
                .number(FIX44Tags.NewSeqNo, last == 0 ? numbers.out : Math.min(last + 1, numbers.out));
        send();
    }

    private void onSequenceReset() throws MalformedMessageException {
        long next = in.number(FIX44Tags.NewSeqNo);
        if (next < numbers.in) {
            throw new MalformedMessageException(
                    FIX44Tags.NewSeqNo,
                    SessionRejectReasonValues.ValueIsIncorrect,
                    "NewSeqNo(36) is below " + numbers.in);
        }
        numbers.in = next;
    }

    private void keepAlive(long nowNs) {
        if (heartbeatNs == 0) {
            return;
        }
        long patienceNs = heartbeatNs + heartbeatNs / 2;
        if (testRequested && nowNs - receivedNs > 2 * patienceNs) {
            logOut("no heartbeat came in answer to a TestRequest(1)");
        } else if (!testRequested && nowNs - receivedNs > patienceNs) {
            testRequested = true;
            begin(FIX44MsgTypes.TestRequest)
                    .value(FIX44Tags.TestReqID, context.writer().timestamp());
            send();
        } else if (nowNs - sentNs >= heartbeatNs && !socket.isBlocked()) {
            begin(FIX44MsgTypes.Heartbeat);
            send();
        }
    }

    private void logOut(String reason) {
        if (phase != SessionPhase.ENDING) {
            begin(FIX44MsgTypes.Logout).text(FIX44Tags.Text, reason);
            send();
            end(reason);
        }
    }

    private void disconnect(String reason) {
        end(reason);
        socket.close();
    }

    private void end(String reason) {
        if (phase == SessionPhase.ENDING) {
            return;
        }
        log((isLoggedOn() ? "ended: " : "not logged on: ") + reason);
        if (isLoggedOn()) {
            context.sessions().logOff(compId, numbers);
        }
        service.cancelAll();
        phase = SessionPhase.ENDING;
        phaseStartNs = System.nanoTime();
    }

    /** Names only a client that has logged on: in a garbled Logon, the name could run into the password. */
    private void log(String event) {
        context.log()
                .accept("FIX client " + (isLoggedOn() ? SafeText.quoted(compId) + " " : "") + "at " + socket.address
                        + " " + event);
    }

    private static String tooLow(long expected, long received) {
        return "MsgSeqNum too low, expecting " + expected + " but received " + received;
    }
}
