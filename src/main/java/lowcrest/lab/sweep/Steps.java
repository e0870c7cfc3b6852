package lowcrest.lab.sweep;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import lowcrest.fault.BadInput;

/** The steps of one long job. Each is kept in the ledger once it is done, and is read from there when the job is run again. */
public final class Steps {
    private final Ledger ledger;
    private final int job;
    private final BooleanSupplier stopped;
    private int done;

    Steps(Ledger ledger, int job, BooleanSupplier stopped) {
        this.ledger = ledger;
        this.job = job;
        this.stopped = stopped;
    }

    /**
     * The result of the job's next step, as a record that JSON can hold. It may depend on the results of earlier steps, but on
     * nothing else that they left behind. The work may give up early once the sweeper is stopped, and is then not kept.
     */
    public <R> R next(Class<R> type, Supplier<R> work) {
        Optional<JsonNode> kept = ledger.step(job, done++);
        if (kept.isPresent()) {
            try {
                return ShardCodec.JSON.treeToValue(kept.get(), type);
            } catch (JsonProcessingException e) {
                throw new BadInput(ShardCodec.MISFIT, e);
            }
        }
        R result = work.get();
        if (!stopped.getAsBoolean()) {
            ledger.addStep(job, ShardCodec.JSON.valueToTree(result));
        }
        return result;
    }
}
