// The entry point of a helper thread in the app.
import { type HelperRequest, serve } from "../../study/pool/helper.js";

const take = serve((reply) => postMessage(reply));
onmessage = ({ data }: MessageEvent<HelperRequest>) => take(data);
