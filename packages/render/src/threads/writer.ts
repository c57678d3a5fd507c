// The entry point of the writer thread. It answers each list of deliveries, in the order of their arrival.
import { parentPort } from 'node:worker_threads';
import { deliver, type Delivery } from '../output/deliver';

parentPort?.on('message', (deliveries: readonly (Delivery | undefined)[]) =>
  parentPort?.postMessage(deliveries.map((delivery) => delivery && deliver(delivery))),
);
