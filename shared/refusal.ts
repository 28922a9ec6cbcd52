/** Every reason for which the books say no. Each has a message under `refusals` in the translations. */
export type RefusalCode =
  | 'invalid'
  | 'notFound'
  | 'notSetUp'
  | 'alreadySetUp'
  | 'settingLocked'
  | 'booksHalted'
  | 'storageFull'
  | 'stillUpdating'
  | 'amountTooLarge'
  | 'codeTaken'
  | 'phoneTaken'
  | 'cannotErase'
  | 'phoneInvalid'
  | 'variantRemoved'
  | 'inUse'
  | 'emptyBasket'
  | 'quantityNotPositive'
  | 'quantityNotWhole'
  | 'productGone'
  | 'noTaxRate'
  | 'discountTooLarge'
  | 'couponUnknown'
  | 'couponNotStarted'
  | 'couponExpired'
  | 'couponMinimumSpend'
  | 'couponOutOfScope'
  | 'couponUsedUp'
  | 'couponUsedByCustomer'
  | 'couponNeedsCustomer'
  | 'shippingMethodUnavailable'
  | 'totalChanged'
  | 'notEnoughStock'
  | 'stockNotTracked'
  | 'looksLikeBarcode'
  | 'badLine'
  | 'noLines'
  | 'noLinesColumn'
  | 'badInvoice'
  | 'invoiceBooked'
  | 'needsSupplier'
  | 'supplierExists'
  | 'moreThanBought'
  | 'stockTakeClosed'
  | 'stockTakeOpen'
  | 'outsideStockTake'
  | 'scaleLabel'
  | 'labelCode'
  | 'paymentShort'
  | 'paymentTooLarge'
  | 'nothingToCollect'
  | 'codNeedsDelivery'
  | 'accountNeedsCustomer'
  | 'alreadyResolved'
  | 'illegalMove'
  | 'orderClosed'
  | 'orderChanged'
  | 'reasonRequired'
  | 'refundFirst'
  | 'digitalNotGiven'
  | 'notConfirmed'
  | 'needsShipping'
  | 'trackingTaken'
  | 'noDelivery'
  | 'alreadyHasShipment'
  | 'noShipment'
  | 'notSent'
  | 'parcelUnknown'
  | 'remittanceTooLarge'
  | 'badStatement'
  | 'noShift'
  | 'sameAccount'
  | 'otherDrawer'
  | 'accountInUse'
  | 'cannotCorrect'
  | 'notEnoughCredit'
  | 'nothingToWriteOff'
  | 'openingDebtPaid'
  | 'badListPrice'
  | 'badBankStatement'
  | 'shiftOpen'
  | 'notEnoughCash'
  | 'noParcelToCheckIn'
  | 'nothingKept'
  | 'notOnTheWay'
  | 'refusalFeeTooLarge'
  | 'labelOutdated'
  | 'badTemplate'
  | 'badTrackingList'
  | 'alreadyInvoiced'
  | 'noInvoice'
  | 'editAfterShipping'
  | 'editAfterRefund'
  | 'refundNeedsInvoice'
  | 'refundTooLarge'
  | 'returnTooMany'
  | 'nothingToRefund'
  | 'exchangeMode'
  | 'mergeSameCustomer'
  | 'imageUnreadable'
  | 'imageTooLarge'
  | 'printFailed'
  | 'notWards'
  | 'bookingNeeds'
  | 'booked'
  | 'wrongKeyMode'
  | 'gatewayCurrency'
  | 'momoRange'
  | 'linkOpen'
  | 'gatewayRefund'
  | 'otherMode'
  | 'heldElsewhere'
  | 'tillReleased'
  | 'prefixTaken'
  | 'signIn'
  | 'needsApproval'
  | 'needsOwner'
  | 'wrongPin'
  | 'lockedOut'
  | 'noColumn'
  | 'cannotUndo'
  | 'otherOrder'
  | 'unknownSku'
  | 'keyReused'
  | 'priceNeeded'
  | 'subscriptionMove'
  | 'changePending'
  | 'cancelOrderFirst'
  | 'needsCustomer'
  | 'notUnpaid'
  | 'dueSettled'
  | 'duePartPaid'
  | 'noEmail'
  | 'editBilled';

export type RefusalDetails = Record<string, string | number>;

/** An expected "no". Thrown inside a command, it rolls the whole command back. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: RefusalCode,
    readonly details: RefusalDetails = {},
  ) {
    super(`${code} ${JSON.stringify(details)}`);
  }
}

export function found<T>(row: T | undefined | null): T {
  if (row === undefined || row === null) throw new Refusal('notFound');
  return row;
}

/** For showing what a rule would do: null where it says no. */
export function unlessRefused<Result>(rule: () => Result): Result | null {
  try {
    return rule();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
