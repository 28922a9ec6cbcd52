import type { Minor } from '../money/money';
import { balanceOf, recount } from '../orders/balance';
import type { OrderFile } from '../orders/order';
import { addPayment } from '../payments/addPayment';
import { plainTender } from '../payments/tender';
import { amountToCollect, codDue, liveShipment } from '../shipping/shipment';
import type { Moment } from '../shop/moment';

/** The amount that the carrier should collect: the label's amount, capped at what is still payable on delivery. */
export function expectedAtDoor(file: OrderFile): Minor {
  const shipment = liveShipment(file);
  return shipment ? Math.min(codDue(shipment), amountToCollect(file.order, balanceOf(file.order))) : 0;
}

/**
 * Money that a carrier took at the door is the customer's payment, and the carrier holds it until it remits.
 * A negative amount takes back what was booked and never collected.
 */
export function bookDoorMoney(file: OrderFile, amount: Minor, moment: Moment): OrderFile {
  if (amount === 0) return file;
  const payment = { ...plainTender('cod', amount), reference: file.order.trackingNumber, change: 0 };
  return recount(addPayment(file, payment, moment), moment);
}
